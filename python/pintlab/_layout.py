"""How an array given as `initial` lies on the grid, if it does."""

from __future__ import annotations

import functools
import math
import numbers
import re
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ._library import Flag, InputError
from ._run import Reals, State

FEWEST_GRID_POINTS = 16  # a shorter vector is an ODE's state, unless the call speaks of a grid

Grid = tuple[int, ...]  # (nx,) or (ny, nx)


@dataclass(frozen=True)
class Layout:
    """The library's states are real vectors, and the step's have the form of `initial`."""

    initial: State
    axes: tuple[int, ...]  # that run along the grid: x's, or y's and x's; none off the grid

    @property
    def points(self) -> int:
        """The real numbers in a state."""
        return self.initial.nbytes // np.dtype(float).itemsize

    @property
    def grid(self) -> Grid:
        """Off the grid, nx counts the real numbers."""
        shape = np.atleast_1d(self.initial).shape
        return tuple(shape[axis] for axis in self.axes) or (self.points,)

    @property
    def components(self) -> int:
        """The real numbers at each grid point."""
        return self.points // math.prod(self.grid)

    def shaped(self, values: Reals, grid: Grid) -> State:
        """A view of the values of that grid."""
        sizes = dict(zip(self.axes, grid))
        shape = [sizes.get(axis, size) for axis, size in enumerate(self.initial.shape)]
        return values.view(self.initial.dtype).reshape(shape)

    def initial_on(self, grid: Grid) -> Reals:
        """The initial values on that grid, by linear interpolation along each axis."""
        values = self.initial.reshape(-1).view(float).reshape(*self.grid, -1)
        for axis, (have, want) in enumerate(zip(self.grid, grid)):
            if self.axes and want != have:
                along = functools.partial(np.interp, np.arange(want) * have / want, np.arange(have))
                values = np.apply_along_axis(along, axis, values)
        return values.ravel()


def coarsens_space(keys: Mapping[str, object]) -> bool:
    factors = re.findall(r"[\w.]+", str(np.array(keys.get("space_coarsening", 1), object).tolist()))
    return any(factor not in ("1", "1.0") for factor in factors)


def _needs_grid(flags: Flag, keys: Mapping[str, object]) -> str | None:
    """Names what the call asks for that only a state on the grid can have."""
    needs = {"components": "components" in keys,
             "ny": "ny" in keys,
             "Flag.SHIFT_INVARIANT": Flag.SHIFT_INVARIANT in flags,
             "space_coarsening": coarsens_space(keys),
             "coarse='auto'": str(keys.get("coarse")).lower() == "auto" and keys.get("levels") != 1}
    return next((name for name, is_asked in needs.items() if is_asked), None)


def _why_off_grid(initial: State, flags: Flag, keys: Mapping[str, object]) -> str | None:
    is_complex = initial.dtype.kind == "c"
    if Flag.OFF_GRID in flags:
        return "Flag.OFF_GRID says that it is not; remove one of the two"
    if "components" in keys or "ny" in keys:
        return None
    if max(initial.shape, default=1) < initial.size:
        on_square = f"ny={initial.shape[0]}"
        if initial.ndim > 2:
            cure = f"if it has the shape (ny, nx, components), give {on_square} and"
        else:
            cure = (f"for the 2-D grid give {on_square}, or if the array has a row for each grid "
                    "point, give")
        return (f"an array of the shape {initial.shape} is not; do without it, or {cure} "
                f"components={initial.shape[-1]}")
    # Without nx, the keys that follow from nx, such as the default nt, count the real numbers.
    is_timed = all(isinstance(keys.get(key), numbers.Real) for key in ("nt", "final_time"))
    if is_complex and keys.get("nx", initial.size if is_timed else None) != initial.size:
        return f"this complex array is on it only with nx={initial.size}; give that"
    return None


def _check_shape(initial: State, keys: Mapping[str, object]) -> None:
    """For an array that `ny` or `components` puts on the grid."""
    names = ["ny", "nx"] if "ny" in keys else ["nx"]
    components = keys.get("components", 1)
    if not isinstance(components, numbers.Integral):
        raise InputError(f"components is {components!r}; give a whole number")
    fitting = (1, 2) if initial.dtype.kind == "c" else (1,)
    is_scalar = initial.ndim == len(names) and int(components) in fitting
    if is_scalar or ("components" in keys and initial.shape[len(names):] == (int(components),)):
        return
    if "components" in keys:
        raise InputError(f"components={components} needs an initial of the shape "
                         f"({', '.join(names)}, {components}), not {initial.shape}")
    raise InputError(f"ny needs an initial of the shape (ny, nx), not {initial.shape}; for the "
                     "shape (ny, nx, c), give components=c too")


def layout_of(initial: object, flags: Flag, keys: Mapping[str, object]) -> Layout:
    given = np.asarray(initial)
    if given.dtype.kind not in "biufc" or given.size == 0:
        raise InputError("initial must be a formula, or an array of at least one number")
    array = given.astype(complex if given.dtype.kind == "c" else float, order="C")
    need, reason = _needs_grid(flags, keys), _why_off_grid(array, flags, keys)
    if need is not None and reason is not None:
        raise InputError(f"{need} needs a state on the grid, and {reason}")
    if "components" in keys or "ny" in keys:
        _check_shape(array, keys)
        return Layout(array, (0, 1) if "ny" in keys else (0,))
    is_ode = array.size < FEWEST_GRID_POINTS and need is None and "nx" not in keys
    return Layout(array, () if is_ode or reason else (int(np.argmax(array.shape or 1)),))

"""How an array given as `initial` lies on the grid, if it does."""

from __future__ import annotations

import numbers
import re
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ._library import Flag, InputError
from ._run import Reals, State

FEWEST_GRID_POINTS = 16  # a shorter vector is an ODE's state, unless the call speaks of a grid


@dataclass(frozen=True)
class Layout:
    """The library's states are real vectors, and the step's have the form of `initial`."""

    initial: State
    axis: int | None  # that runs along the grid; None off the grid

    @property
    def points(self) -> int:
        """The real numbers in a state."""
        return self.initial.nbytes // np.dtype(float).itemsize

    @property
    def nx(self) -> int:
        return self.points if self.axis is None else np.atleast_1d(self.initial).shape[self.axis]

    @property
    def components(self) -> int:
        """The real numbers at each grid point."""
        return self.points // self.nx

    def shaped(self, values: Reals) -> State:
        """A view of the values of any grid."""
        shape = list(self.initial.shape)
        if shape and self.axis is not None:
            shape[self.axis] = -1
        return values.view(self.initial.dtype).reshape(shape)

    def initial_on(self, nx: int) -> Reals:
        """The initial values on a grid of nx points, by linear interpolation."""
        rows = self.initial.reshape(-1).view(float).reshape(self.nx, -1)
        if self.axis is None or nx == self.nx:
            return rows.ravel()
        places = np.arange(nx) * self.nx / nx
        return np.ravel([np.interp(places, np.arange(self.nx), c) for c in rows.T], order="F")


def coarsens_space(keys: Mapping[str, object]) -> bool:
    factors = re.findall(r"[\w.]+", str(np.array(keys.get("space_coarsening", 1), object).tolist()))
    return any(factor not in ("1", "1.0") for factor in factors)


def _needs_grid(flags: Flag, keys: Mapping[str, object]) -> str | None:
    """Names what the call asks for that only a state on the grid can have."""
    needs = {"components": "components" in keys,
             "Flag.SHIFT_INVARIANT": Flag.SHIFT_INVARIANT in flags,
             "space_coarsening": coarsens_space(keys),
             "coarse='auto'": str(keys.get("coarse")).lower() == "auto" and keys.get("levels") != 1}
    return next((name for name, is_asked in needs.items() if is_asked), None)


def _why_off_grid(initial: State, flags: Flag, keys: Mapping[str, object]) -> str | None:
    is_complex = initial.dtype.kind == "c"
    if Flag.OFF_GRID in flags:
        return "Flag.OFF_GRID says that it is not; remove one of the two"
    if "components" in keys:
        return None
    if max(initial.shape, default=1) < initial.size:
        return (f"an array of the shape {initial.shape} is not; do without it, or if the array has "
                f"a row for each grid point, give components={initial.shape[-1]}")
    # Without nx, the keys that follow from nx, such as the default nt, count the real numbers.
    is_timed = all(isinstance(keys.get(key), numbers.Real) for key in ("nt", "final_time"))
    if is_complex and keys.get("nx", initial.size if is_timed else None) != initial.size:
        return f"this complex array is on it only with nx={initial.size}; give that"
    return None


def _check_components(initial: State, components: object) -> None:
    if not isinstance(components, numbers.Integral):
        raise InputError(f"components is {components!r}; give a whole number")
    fitting = (1, 2) if initial.dtype.kind == "c" else (1,)
    is_line = initial.ndim == 1 and int(components) in fitting
    if initial.shape[1:] != (int(components),) and not is_line:
        raise InputError(f"components={components} needs an initial of the shape (nx, "
                         f"{components}), not {initial.shape}")


def layout_of(initial: object, flags: Flag, keys: Mapping[str, object]) -> Layout:
    given = np.asarray(initial)
    if given.dtype.kind not in "biufc" or given.size == 0:
        raise InputError("initial must be a formula, or an array of at least one number")
    array = given.astype(complex if given.dtype.kind == "c" else float, order="C")
    need, reason = _needs_grid(flags, keys), _why_off_grid(array, flags, keys)
    if need is not None and reason is not None:
        raise InputError(f"{need} needs a state on the 1-D grid, and {reason}")
    if "components" in keys:
        _check_components(array, keys["components"])
        return Layout(array, 0)
    is_ode = array.size < FEWEST_GRID_POINTS and need is None and "nx" not in keys
    return Layout(array, None if is_ode or reason else int(np.argmax(array.shape or 1)))

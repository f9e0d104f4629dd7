"""A Python function as a stepping plugin."""

from __future__ import annotations

import ctypes
import functools
import math
from collections.abc import Callable
from ctypes import c_char_p, c_double, c_int, c_size_t, c_uint32, c_uint64, c_void_p
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._guard import Guard
from ._layout import Grid, Layout
from ._library import Flag, InputError
from ._precision import Precision
from ._run import Reals, State

StepFunction = Callable[[float, float, NDArray[Any]], ArrayLike]

UNEVEN_STEPS = 64  # which every function takes, as it is handed dt with each step
SERVES_2D = 512


class Context(ctypes.Structure):
    """The start of struct pintlab_context. The parts that are not read are only measured out."""

    _fields_ = [
        ("size", c_size_t), ("nx", c_size_t), ("points", c_size_t), ("level", c_size_t),
        ("dx", c_double), ("dt", c_double), ("final_time", c_double),
        ("coefficients", c_double * 3), ("pointers", c_void_p * 7), ("start_time", c_double),
        ("ny", c_size_t),
    ]


Step = ctypes.CFUNCTYPE(c_int, c_void_p, c_double, c_double, c_void_p, c_void_p)
Validate = ctypes.CFUNCTYPE(c_int, c_void_p)
Initial = ctypes.CFUNCTYPE(c_int, c_void_p, c_void_p)


class Descriptor(ctypes.Structure):
    """struct pintlab_plugin, of ABI version 1. The parts that stay zero are only measured out."""

    _fields_ = [
        ("abi_version", c_uint32), ("abi_size", c_uint32),
        ("name", c_char_p), ("description", c_char_p),
        ("order", c_size_t), ("default_cfl", c_double), ("cfl_limit", c_double),
        ("flags", c_uint64), ("user_data", c_void_p),
        ("options", c_uint64 * (16 * (4 + 4))),
        ("tableau", c_uint64 * (1 + 16 * 16 + 16 + 4)),
        ("derivative", c_uint64 * (2 + 128 + 4)),
        ("describe", c_void_p), ("phi", c_void_p), ("step", Step),
        ("scratch_states", c_size_t), ("state_size", c_void_p), ("initial", Initial),
        ("exact", c_void_p), ("setup", c_void_p), ("teardown", c_void_p),
        ("components", c_size_t), ("jacobian", c_void_p), ("guess", c_void_p),
        ("restriction", c_void_p), ("interpolation", c_void_p), ("validate", Validate),
    ]


def _values_at(address: int, context: int) -> Reals:
    points = Context.from_address(context).points
    return np.frombuffer((c_double * points).from_address(address))


class PythonStep:
    def __init__(self, function: StepFunction, layout: Layout | None, dimensions: int,
                 coarsens_space: bool) -> None:
        """`layout` is None where the keys give the initial value, on the grid."""
        if not callable(function):
            raise InputError("step must be a function of t, dt and u")
        self._function = function
        self._layout = layout
        self._dimensions = dimensions
        self._fine_grid: Grid = ()
        self._takes_coarser_grids = True if coarsens_space else None
        self.precision = Precision()

    def shaped(self, values: Reals, grid: Grid | None = None) -> State:
        """A view of a state on that grid, or else on the run's own."""
        grid = grid or self._fine_grid
        return values.reshape(grid) if self._layout is None else self._layout.shaped(values, grid)

    def _grid(self, address: int) -> Grid:
        context = Context.from_address(address)
        return (context.ny, context.nx) if self._dimensions == 2 else (context.nx,)

    @property
    def _components(self) -> int:
        return 1 if self._layout is None else self._layout.components

    def descriptor(self, flags: Flag, guard: Guard) -> Descriptor:
        result = Descriptor(1, ctypes.sizeof(Descriptor), b"python", flags=flags | UNEVEN_STEPS,
                            step=Step(functools.partial(guard.call, self._step)),
                            validate=Validate(functools.partial(guard.call, self._takes_grid)),
                            components=self._components)
        if self._layout is not None:
            result.initial = Initial(functools.partial(guard.call, self._fill, self._layout))
            if not self._layout.axes:
                result.flags |= Flag.OFF_GRID
        if self._dimensions == 2:
            result.flags |= SERVES_2D
        return result

    def _takes_grid(self, address: int) -> bool:
        """The library asks about the run's own grid first."""
        grid = self._grid(address)
        self._fine_grid = self._fine_grid or grid
        if grid == self._fine_grid:
            return True
        if self._takes_coarser_grids is None:
            self._takes_coarser_grids = self._follows_grid(Context.from_address(address), grid)
        return self._takes_coarser_grids

    def _follows_grid(self, context: Context, grid: Grid) -> bool:
        """Whether the step takes its grid from the shape of the state, by a trial on this grid.

        A step that has a fixed size fails on it. One that has a fixed dx, or none, does the same to
        a state as to two copies of it along each axis, at least away from the ends.
        """
        flat = np.zeros(math.prod(grid)) if self._layout is None else self._layout.initial_on(grid)
        scale = np.abs(flat).max() or 1
        state = flat.reshape(*grid, -1)
        for index, size in zip(np.indices(grid), grid):  # so that no part of the state is flat
            state = state + 1e-3 * scale * (2 + np.cos(6 * np.pi * index / size))[..., np.newaxis]
        copies = np.tile(state, [2] * len(grid) + [1])
        once, twice = np.empty(state.shape), np.empty(copies.shape)
        try:
            with np.errstate(all="ignore"):
                for u, following in ((state, once), (copies, twice)):
                    self._advance(context.start_time, context.dt, u.shape[:-1], u.ravel(),
                                  following.reshape(-1))
        except Exception:
            return False
        middle = tuple(slice(size // 4, size - size // 4) for size in grid)
        return bool(np.abs(once[middle] - twice[middle]).max() > 1e-13 * scale)

    def _fill(self, layout: Layout, context: int, u: int) -> None:
        _values_at(u, context)[:] = layout.initial_on(self._grid(context))

    def _step(self, context: int, t: float, dt: float, u: int, following: int) -> None:
        self._advance(t, dt, self._grid(context), _values_at(u, context),
                      _values_at(following, context))

    def _advance(self, t: float, dt: float, grid: Grid, u: Reals, following: Reals) -> None:
        target = self.shaped(following, grid)
        result = self._function(t, dt, self.shaped(u, grid).copy())
        if result is None:
            raise InputError("the step returned None; it must return the state at t + dt")
        if isinstance(result, np.ma.MaskedArray) and np.any(result.mask):
            raise InputError("the step returned a masked array; fill it, as with u.filled(0)")
        state = np.asarray(result)
        if state.shape != target.shape:
            raise InputError(f"the step returned the shape {state.shape} for a state of the shape "
                             f"{target.shape}")
        if not np.can_cast(state.dtype, target.dtype, "same_kind"):
            raise InputError(f"the step returned {state.dtype} for a state of {target.dtype}; the "
                             "state is complex only if initial is")
        if state.dtype != target.dtype:
            self.precision.see_result(state)
        target[...] = state

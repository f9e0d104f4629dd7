"""One struct pintlab_solver: keys in, a run out."""

from __future__ import annotations

import ctypes
import functools
import json
import os
import threading
import weakref
from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from ._guard import Guard
from ._layout import coarsens_space, layout_of
from ._library import Flag, InputError, Monitor, RunError, library, names
from ._precision import Precision
from ._run import Reals, Run, State, read_cell
from ._step import PythonStep, StepFunction

BAD_INPUT = 2  # of enum pintlab_code
MAX_SIZES = 3  # PINTLAB_MAX_SIZES

# Keys that one might give as an array of their values, and how to write them instead.
NO_ARRAYS = {
    "time_map": "a formula in s that rises from 0 to 1, as in 's^2'",
    "speed": "a number or a formula, as in '1+sin(pi*x)/2'",
    "speed_y": "a number or a formula, as in 'sin(pi*x)'",
    "source": "a formula, as in 'sin(pi*x)*cos(t)'",
    "inflow": "a formula in t, as in 'sin(t)'",
    "guess": "'file', with the path of the saved array as guess_file",
    "initial_file": "the path of a .npy file",
    "guess_file": "the path of a .npy file",
}


def _written(value: object, nested: bool = False) -> str:
    """A value as it would follow `key=` on the command line."""
    if isinstance(value, (np.ndarray, np.generic)):
        value = value.tolist()
    if isinstance(value, os.PathLike):
        value = os.path.abspath(value)
    if isinstance(value, Mapping):
        entries = (f"{_written(key, True)}: {_written(item, True)}" for key, item in value.items())
        return "{" + ", ".join(entries) + "}"
    if isinstance(value, (list, tuple, range)):
        return "[" + ", ".join(_written(item, True) for item in value) + "]"
    if isinstance(value, str) and nested:
        return json.dumps(value, ensure_ascii=False)
    if callable(value):
        raise InputError("only step may be a function; write a formula as text, as in 'sin(pi*x)'")
    return str(value).lower() if isinstance(value, bool) else str(value)


def _encoded(text: str) -> bytes:
    if "\0" in text:
        raise InputError(f"{text!r} holds a zero byte")
    return text.encode(errors="surrogateescape")


def _assignments(keys: Mapping[str, object]) -> dict[str, object]:
    """With option={"a": 1} as option.a, and without the keys that are None."""
    flat = dict(keys)
    options = flat.pop("option", None) or {}
    if not isinstance(options, Mapping):
        raise InputError("option must be a dictionary, as in option={'theta': 0.6}")
    flat.update((f"option.{name}", value) for name, value in options.items())
    for key, value in flat.items():
        if isinstance(value, np.ma.MaskedArray):
            raise InputError(f"{key} is a masked array, whose mask would be lost; fill it, as with "
                             f"{key}.filled(0)")
        if key in NO_ARRAYS and np.size(np.asarray(value, dtype=object)) > 1:
            raise InputError(f"{key} cannot be an array or a list; give {NO_ARRAYS[key]}")
    return {key: value for key, value in flat.items() if value is not None}


def _take_step(step: StepFunction, flags: Flag, keys: dict[str, object]) -> PythonStep:
    """Also changes `keys` to suit the step."""
    if "scheme" in keys:
        raise InputError("give either scheme or step")
    layout = None
    if not isinstance(keys.get("initial", ""), str):
        layout = layout_of(keys.pop("initial"), flags, keys)
        keys.pop("components", None)
        for key, size in zip(("nx", "ny"), reversed(layout.grid)):
            if keys.setdefault(key, size) != size:
                what = "grid points" if layout.axes else "real numbers"
                where = f" along {key[1]}" if "ny" in keys else ""
                raise InputError(f"initial has {size} {what}{where}, so {key} cannot be "
                                 f"{keys[key]}")
        if "initial_file" in keys and layout.initial.any():
            raise InputError("initial_file would replace the values of initial; remove one of "
                             "the two, or give zeros as initial, for the shape alone")
    elif "components" in keys or Flag.OFF_GRID in flags:
        raise InputError("components and Flag.OFF_GRID need an array as initial")
    keys.setdefault("threads", 1)  # more would wait for the interpreter's lock
    return PythonStep(step, layout, 2 if "ny" in keys else 1, coarsens_space(keys))


class _Stalled(Exception):
    """The residual is down to the step's rounding. The argument is a tolerance that it meets."""


def _watch(precision: Precision | None, handle: int, _context: object, _iteration: int,
           residual: float) -> None:
    """The monitor. Python looks for Ctrl-C only while it runs, so it is called in any case."""
    if precision is not None and precision.floor is None:
        precision.see_residual(residual, library().pintlab_steps(handle))
        if precision.floor is not None:
            raise _Stalled(precision.floor)


@dataclass
class SolvedArrays:
    history: dict[str, Reals]
    modes: dict[str, Reals]
    last: tuple[int, State] | None
    solver: Solver | None  # which computes the other states

    def state(self, n: int) -> State:
        if self.last is None:
            raise InputError("this run was only analyzed, so it has no solution")
        if n == self.last[0]:
            return self.last[1].copy()
        if self.solver is None:
            raise InputError("a run that was pickled, as between processes, has only its last "
                             f"state; take solution({n}) in the process that solved it")
        return self.solver.state(n)

    def __getstate__(self) -> dict[str, object]:
        return {**vars(self), "solver": None}


class Solver:
    def __init__(self, keys: Mapping[str, object], step: StepFunction | None, flags: Flag) -> None:
        assignments = _assignments(keys)
        self._lock = threading.Lock()
        self._guard = Guard()
        self._step = None if step is None else _take_step(step, Flag(flags), assignments)
        self._descriptor = None
        if self._step is not None:
            self._descriptor = self._step.descriptor(Flag(flags), self._guard)
        elif (flags or "components" in assignments
              or np.ndim(np.asarray(assignments.get("initial"), dtype=object)) > 0):
            raise InputError("flags, components and an array as initial go with step; for a "
                             "scheme, write initial as a formula in x, or save the array and give "
                             "initial_file")
        self._handle: int = library().pintlab_create()
        if not self._handle:
            raise MemoryError
        # It holds only the handle: the step may refer to the run, and would then keep both alive.
        self._finalizer = weakref.finalize(self, library().pintlab_destroy, self._handle)
        self._finalizer.atexit = False
        may_stop = assignments.get("tolerance") != 0
        precision = self._step.precision if self._step is not None and may_stop else None
        self._monitor = Monitor(functools.partial(self._guard.call, _watch, precision,
                                                  self._handle))
        library().pintlab_set_monitor(self._handle, self._monitor, None)
        if self._descriptor is not None:
            self._call(library().pintlab_set_scheme, ctypes.byref(self._descriptor))
        for key, value in assignments.items():
            self._call(library().pintlab_set, _encoded(key), _encoded(_written(value)))

    def _call(self, function: Callable[..., int], *arguments: object) -> None:
        if not self._finalizer.alive:  # in a __del__ of the same garbage
            raise RunError("this run has been freed")
        with self._lock:
            with self._guard.raising():
                code = function(self._handle, *arguments)
            if code != 0:
                message = library().pintlab_error(self._handle).decode(errors="replace")
                raise (InputError if code == BAD_INPUT else RunError)(message)

    def _array(self, function: Callable[..., ctypes._Pointer[ctypes.c_double]],
               *arguments: object) -> Reals:
        count = ctypes.c_size_t()
        values = function(self._handle, *arguments, ctypes.byref(count))
        return np.ctypeslib.as_array(values, (count.value,)).copy() if values else np.empty(0)

    def _run(self, last: tuple[int, State] | None) -> Run:
        cells = {}
        for name in names(functools.partial(library().pintlab_column, self._handle)):
            text = library().pintlab_result(self._handle, name).decode(errors="replace")
            cells[name.decode()] = read_cell(name.decode(), text)
        if self._step is not None:
            self._step.precision.explain(cells)
        modes = {name.decode(): values
                 for name in (*names(library().pintlab_mode_column), b"theta_y")
                 if (values := self._array(library().pintlab_modes, name)).size > 0}
        history = {name: self._array(library().pintlab_history_column, name.encode())
                   for name in ("residual", "error", "jump")}
        return Run(cells, SolvedArrays(history, modes, last, None if last is None else self))

    def state(self, n: int) -> State:
        values = np.empty(library().pintlab_points(self._handle))
        self._call(library().pintlab_solution, n, values.ctypes.data)
        if self._step is not None:
            return self._step.shaped(values)
        shape = (ctypes.c_size_t * MAX_SIZES)()
        return values.reshape(shape[:library().pintlab_shape(self._handle, shape)])

    def solve(self) -> Run:
        try:
            self._call(library().pintlab_solve)
        except _Stalled as stalled:
            self._call(library().pintlab_set, b"absolute_tolerance", _encoded(str(stalled)))
            self._call(library().pintlab_solve)
        self._call(library().pintlab_compare)
        steps = library().pintlab_steps(self._handle)
        return self._run((steps, self.state(steps)))

    def analyze(self) -> Run:
        self._call(library().pintlab_analyze)
        return self._run(None)

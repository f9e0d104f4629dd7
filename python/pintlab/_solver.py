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
from ._library import InputError, Monitor, RunError, library, names
from ._run import Reals, Run, State, read_cell
from ._step import Descriptor, Flag, PythonStep, StepFunction

BAD_INPUT = 2  # of enum pintlab_code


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
    return {key: value for key, value in flat.items() if value is not None}


def _destroy(handle: int, *borrowed: object) -> None:
    """What the solver borrows is passed along, to stay alive until here."""
    library().pintlab_destroy(handle)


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
        self._step: PythonStep | None = None
        descriptor = None
        if step is not None:
            descriptor = self._take_step(step, flags, assignments)
        elif flags or np.ndim(np.asarray(assignments.get("initial"), dtype=object)) > 0:
            raise InputError("flags, and an array as initial, go with step; for a scheme, write "
                             "initial as a formula in x, or save the array and give initial_file")
        # Python looks for Ctrl-C only while it runs, so it gets a turn after each cycle.
        monitor = Monitor(functools.partial(self._guard.call, lambda *_: None))
        self._handle: int = library().pintlab_create()
        if not self._handle:
            raise MemoryError
        weakref.finalize(self, _destroy, self._handle, descriptor, monitor).atexit = False
        library().pintlab_set_monitor(self._handle, monitor, None)
        if descriptor is not None:
            self._call(library().pintlab_set_scheme, ctypes.byref(descriptor))
        for key, value in assignments.items():
            self._call(library().pintlab_set, _encoded(key), _encoded(_written(value)))

    def _take_step(self, step: StepFunction, flags: Flag, keys: dict[str, object]) -> Descriptor:
        """Also changes `keys` to suit the step."""
        if "scheme" in keys:
            raise InputError("give either scheme or step")
        is_formula = isinstance(keys.get("initial"), str)
        self._step = PythonStep(step, None if is_formula else keys.pop("initial", None))
        points = self._step.points
        if points is not None and keys.setdefault("nx", points) != points:
            raise InputError(f"initial has {points} real numbers, so nx cannot be {keys['nx']}")
        keys.setdefault("threads", 1)  # more would wait for the interpreter's lock
        return self._step.descriptor(flags, self._guard)

    def _call(self, function: Callable[..., int], *arguments: object) -> None:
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
        modes = {name.decode(): values for name in names(library().pintlab_mode_column)
                 if (values := self._array(library().pintlab_modes, name)).size > 0}
        history = {name: self._array(library().pintlab_history_column, name.encode())
                   for name in ("residual", "error", "jump")}
        return Run(cells, SolvedArrays(history, modes, last, None if last is None else self))

    def state(self, n: int) -> State:
        values = np.empty(library().pintlab_points(self._handle))
        self._call(library().pintlab_solution, n, values.ctypes.data)
        return values if self._step is None else self._step.shaped(values)

    def solve(self) -> Run:
        self._call(library().pintlab_solve)
        self._call(library().pintlab_compare)
        steps = library().pintlab_steps(self._handle)
        return self._run((steps, self.state(steps)))

    def analyze(self) -> Run:
        self._call(library().pintlab_analyze)
        return self._run(None)

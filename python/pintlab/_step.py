"""A Python function as a stepping plugin."""

from __future__ import annotations

import ctypes
import enum
import functools
from collections.abc import Callable
from ctypes import c_char_p, c_double, c_int, c_size_t, c_uint32, c_uint64, c_void_p
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._guard import Guard
from ._library import InputError
from ._run import Reals, State

StepFunction = Callable[[float, float, NDArray[Any]], ArrayLike]


class Flag(enum.IntFlag):
    """What is known of a step; the flags of plugin.h."""

    NONE = 0
    LINEAR = 1
    SHIFT_INVARIANT = 2
    AFFINE = 16
    TIME_INVARIANT = 32


UNEVEN_STEPS = 64  # which every function takes, as it is handed dt with each step


class Context(ctypes.Structure):
    """The start of struct pintlab_context."""

    _fields_ = [("size", c_size_t), ("nx", c_size_t), ("points", c_size_t)]


Step = ctypes.CFUNCTYPE(c_int, c_void_p, c_double, c_double, c_void_p, c_void_p)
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
    ]


def _values_at(address: int, context: int) -> Reals:
    points = Context.from_address(context).points
    return np.frombuffer((c_double * points).from_address(address))


class PythonStep:
    """The library's states are real vectors. The step sees them in the form of `initial`."""

    def __init__(self, function: StepFunction, initial: object) -> None:
        """`initial` is None where the key of that name gives it."""
        if not callable(function):
            raise InputError("step must be a function of t, dt and u")
        self._function = function
        self._initial: State | None = None
        if initial is not None:
            given = np.asarray(initial)
            if given.dtype.kind not in "biufc" or given.size == 0:
                raise InputError("initial must be a formula, or an array of at least one number")
            self._initial = given.astype(complex if given.dtype.kind == "c" else float, order="C")

    @property
    def points(self) -> int | None:
        """The real numbers in a state, if `initial` decides that."""
        return None if self._initial is None else self._initial.nbytes // ctypes.sizeof(c_double)

    def shaped(self, values: Reals) -> State:
        """A view. The smaller states of a coarser grid stay vectors."""
        if self._initial is None:
            return values
        state = values.view(self._initial.dtype)
        return state.reshape(self._initial.shape) if state.size == self._initial.size else state

    def descriptor(self, flags: Flag, guard: Guard) -> Descriptor:
        result = Descriptor(1, ctypes.sizeof(Descriptor), b"python", flags=flags | UNEVEN_STEPS,
                            step=Step(functools.partial(guard.call, self._step)))
        if self._initial is not None:
            result.initial = Initial(functools.partial(guard.call, self._fill))
        return result

    def _fill(self, context: int, u: int) -> None:
        self.shaped(_values_at(u, context))[...] = self._initial

    def _step(self, context: int, t: float, dt: float, u: int, following: int) -> None:
        target = self.shaped(_values_at(following, context))
        result = self._function(t, dt, self.shaped(_values_at(u, context)).copy())
        if result is None:
            raise InputError("the step returned None; it must return the state at t + dt")
        state = np.asarray(result)
        if state.shape != target.shape:
            raise InputError(f"the step returned the shape {state.shape} for a state of the shape "
                             f"{target.shape}")
        if not np.can_cast(state.dtype, target.dtype, "same_kind"):
            raise InputError(f"the step returned {state.dtype} for a state of {target.dtype}; the "
                             "state is complex only if initial is")
        target[...] = state

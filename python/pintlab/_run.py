"""A run's results, whether it was solved here or stored."""

from __future__ import annotations

import functools
import operator
from collections.abc import Iterator, Mapping
from typing import Protocol, Union

import numpy as np
from numpy.typing import NDArray

from ._library import InputError, library

Cell = Union[int, float, str, None]
Reals = NDArray[np.float64]
State = NDArray[Union[np.float64, np.complex128]]

TEXT, WHOLE = 0, 1  # of enum pintlab_type


@functools.cache
def _type_of(column: str) -> int:
    return int(library().pintlab_column_type(column.encode()))


def read_cell(column: str, text: str) -> Cell:
    if not text:
        return None
    if _type_of(column) == TEXT:
        return text
    try:
        number = float(text)
    except ValueError:  # a formula, a word or a list in a number's place
        return text
    return int(number) if _type_of(column) == WHOLE and number.is_integer() else number


class Arrays(Protocol):
    """Where a run's arrays come from."""

    @property
    def history(self) -> dict[str, Reals]: ...

    @property
    def modes(self) -> dict[str, Reals]: ...

    def state(self, n: int) -> State: ...


class Run(Mapping[str, Cell]):
    """Maps the columns of results.csv to their values; None where one does not apply."""

    def __init__(self, cells: dict[str, Cell], arrays: Arrays) -> None:
        self._cells = cells
        self._arrays = arrays

    def __getitem__(self, column: str) -> Cell:
        return self._cells[column]

    def __iter__(self) -> Iterator[str]:
        return iter(self._cells)

    def __len__(self) -> int:
        return len(self._cells)

    def __repr__(self) -> str:
        shown = ("scheme", "nx", "ny", "nt", "status", "iterations", "caveat")
        cells = (f"{name}={self[name]!r}" for name in shown if self.get(name) is not None)
        return f"<pintlab.Run {' '.join(cells)}>"

    @property
    def history(self) -> Reals:
        """The residual of the guess and of each cycle; empty without a solve."""
        return self._arrays.history.get("residual", np.empty(0))

    @property
    def errors(self) -> Reals:
        """The error of each of these iterates; empty without track_error."""
        return self._arrays.history.get("error", np.empty(0))

    @property
    def jumps(self) -> Reals:
        """NaN for the guess, then each cycle's change of the C-points; empty unless stop="jump"."""
        return self._arrays.history.get("jump", np.empty(0))

    @property
    def modes(self) -> dict[str, Reals]:
        """The columns of modes.csv; empty where Fourier analysis does not apply."""
        return self._arrays.modes

    def solution(self, n: int = -1) -> State:
        """The state at time point n = 0 ... nt. A negative n counts from the end."""
        steps, n = self["nt"], operator.index(n)
        if not isinstance(steps, int) or not -steps - 1 <= n <= steps:
            raise InputError(f"there is no time point {n}; they run from 0 to nt = {steps}")
        return self._arrays.state(n % (steps + 1))

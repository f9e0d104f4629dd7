"""The runs of a results folder."""

from __future__ import annotations

import csv
import functools
import os
import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ._library import InputError
from ._run import Reals, Run, State, read_cell

# The apostrophe that keeps a spreadsheet from reading a cell of results.csv as a formula.
GUARD = re.compile(r"\A'(?='*([\t\r]|[ \t\r\n]*[=+@-]))")


def _rows(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8-sig", errors="replace", newline="") as file:
        rows = list(csv.DictReader(file))
    if any(None in row or None in row.values() for row in rows):
        raise InputError(f"{path} has a row that is cut short or too long")
    return rows


def _columns(path: Path) -> dict[str, Reals]:
    """Empty where the run has no such file."""
    rows = _rows(path) if path.is_file() else []
    return {name: np.array([float(row[name] or "nan") for row in rows])
            for name in (rows[0] if rows else ())}


@dataclass
class StoredArrays:
    """Each file is read when it is first asked for."""

    folder: Path
    steps: int
    saves_all: bool

    @functools.cached_property
    def history(self) -> dict[str, Reals]:
        return _columns(self.folder / "history.csv")

    @functools.cached_property
    def modes(self) -> dict[str, Reals]:
        return _columns(self.folder / "modes.csv")

    def state(self, n: int) -> State:
        path = self.folder / "solution.npy"
        if not path.is_file():
            raise InputError("this run has no stored solution; run it with save: final or all")
        states = np.load(path, mmap_mode="r")
        if not self.saves_all and n != self.steps:
            raise InputError(f"only the last state is stored, not state {n}; run with save: all")
        return np.array(states[n] if self.saves_all else states)


def load(folder: str | os.PathLike[str]) -> list[Run]:
    """The runs in a folder's results.csv, in its order."""
    path = Path(folder).expanduser().resolve() / "results.csv"
    if not path.is_file():
        raise InputError(f"{os.fspath(folder)} has no results.csv; give the folder of a sweep, and "
                         "if that was cut short, run 'pintlab report' on it first")
    runs = []
    for row in _rows(path):
        if "run" not in row or not row.get("nt", "").isdigit():
            raise InputError(f"{path} is not as pintlab wrote it; 'pintlab report' makes it again")
        cells = {name: text if name == "run" else read_cell(name, GUARD.sub("", text))
                 for name, text in row.items()}
        arrays = StoredArrays(path.parent / "runs" / row["run"], int(row["nt"]),
                              row.get("save") == "all")
        runs.append(Run(cells, arrays))
    return runs

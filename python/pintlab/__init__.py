"""Parareal and MGRIT from Python. The manual is python.md."""

from __future__ import annotations

from ._library import Error, Flag, InputError, RunError, version
from ._run import Run
from ._solver import Solver
from ._step import StepFunction
from ._stored import load

__all__ = ["Error", "Flag", "InputError", "Run", "RunError", "analyze", "load", "solve", "version"]


def solve(*, step: StepFunction | None = None, flags: Flag = Flag.NONE, **keys: object) -> Run:
    """Does one run as `pintlab run` does, with the keys of an experiment.

    In place of a scheme, `step(t, dt, u)` may return the state at t + dt. `initial` may then be an
    array, with `components` columns for a system, and `flags` says what is known of the step.
    """
    return Solver(keys, step, flags).solve()


def analyze(*, step: StepFunction | None = None, flags: Flag = Flag.NONE, **keys: object) -> Run:
    """Predicts a run's convergence as `pintlab analyze` does. The arguments are those of solve."""
    return Solver(keys, step, flags).analyze()

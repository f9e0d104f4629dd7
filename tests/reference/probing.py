"""The width of the fitted Psi of doc/probing.md, for FCF-relaxation.

Phi^m is multiplied out, not probed, and each row's window is tried in every position.
"""
import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from schemes import Reals
from variable_speed import Advection, Band, transpose

THETA = np.pi * (np.arange(512) + 0.5) / 512
SAMPLED_INTERVALS = 13  # of a speed that depends on time


class RowFit:
    """Fits to the rows of one interval's Phi^m, in a run with so many intervals."""

    def __init__(self, ideal: Band, intervals: int) -> None:
        self.rows = np.array([ideal[k] for k in sorted(ideal)]).T
        offsets = np.arange(self.rows.shape[1])
        waves = np.exp(1j * np.outer(offsets, THETA))
        sample = self.rows[:: len(self.rows) // 16]
        g = np.sqrt(np.mean(np.abs(sample @ waves) ** 2, axis=0) / np.mean(sample.sum(axis=1) ** 2))
        weight = (g + 0.1) * sum(g**j for j in range(intervals))
        # For the row c, the mean square of G s is c^T gram c.
        self.gram = (waves.real @ weight**2 / len(THETA))[np.abs(offsets[:, None] - offsets)]
        self.moments = self.rows @ self.gram

    def estimates(self, i: int, width: int) -> Reals:
        """Twice the root mean square of G times row i's misfit, for each position of the window."""
        windows = sliding_window_view(self.moments[i], width).T
        fits = np.linalg.solve(self.gram[:width, :width], windows)
        squares = self.rows[i] @ self.moments[i] - np.sum(fits * windows, axis=0)
        return np.asarray(2 * np.sqrt(np.abs(squares)))

    def narrowest(self, target_bound: float) -> int:
        width = 1
        for i in range(len(self.rows)):
            while self.estimates(i, width).min() > target_bound:
                width += 1
        return width

    def widest_column(self, width: int) -> int:
        """The most windows that cover one column, with each row's in its best position."""
        nx = len(self.rows)
        firsts = np.array([i + self.estimates(i, width).argmin() for i in range(nx)])
        return int(np.bincount((firsts[:, None] + np.arange(width)).ravel() % nx).max())


def widest_row(problem: Advection, nt: int, m: int, target_bound: float) -> int:
    """The entries in the widest row of the narrowest Psi whose estimate meets the target."""
    intervals = nt // m
    count = 1 if problem.is_steady else SAMPLED_INTERVALS
    widths = []
    for i in range(count):
        ideal = problem.steps(i * intervals // count * m, m)
        # The columns of a Phi that conserves mass sum to 1, so those are fitted.
        by_columns = problem.form == "conservative"
        fit = RowFit(transpose(ideal) if by_columns else ideal, intervals)
        width = fit.narrowest(target_bound)
        widths.append(fit.widest_column(width) if by_columns else width)
    return max(widths)

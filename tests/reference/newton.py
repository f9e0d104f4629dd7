"""`coarse: newton` with `guess: coarse-grid`, as in doc/newton.md, on scalar conservation laws.

No Jacobian is stored, cut to a band or kept for later cycles: its product with a vector is the
complex-step derivative of the m steps, which is exact to rounding. No cycle is damped.
"""
from dataclasses import dataclass
from typing import Any, Callable

import numpy as np
from numpy.typing import NDArray

from schemes import Reals, grid

States = NDArray[Any]  # real or complex, with space along the last axis

FLUXES: dict[str, Callable[[States], States]] = {
    "burgers": lambda u: u * u / 2,
    "buckley-leverett": lambda u: 4 * u * u / (4 * u * u + (1 - u) ** 2),
}
# By their formulas in the tests. Both range from 0 to 1.
INITIAL_VALUES: dict[str, Callable[[Reals], Reals]] = {
    "sin(pi*x)^4": lambda x: np.asarray(np.sin(np.pi * x) ** 4),
    "x>-0.5&&x<0": lambda x: np.where((x > -0.5) & (x < 0), 1.0, 0.0),
}
TINY = 1e-30  # the complex step


def weno3(f: States, wind: int, epsilon: float) -> States:
    """f at each cell's downwind edge, where the wind is 1 or -1."""
    behind, ahead = np.roll(f, wind, axis=-1), np.roll(f, -wind, axis=-1)
    upwind = 1 / 3 / (epsilon + (f - behind) ** 2) ** 2
    central = 2 / 3 / (epsilon + (ahead - f) ** 2) ** 2
    return np.asarray((upwind * (3 * f - behind) + central * (f + ahead)) / 2 / (upwind + central))


@dataclass
class ConservationLaw:
    """u_t + f(u)_x = 0 with the Lax-Friedrichs splitting: at order 1 by Euler's step, or at order 3
    by WENO3 and SSP-RK3. The cycles have two levels and FCF-relaxation."""

    flux: str
    cfl: float
    order: int
    initial: str
    m: int

    def __post_init__(self) -> None:
        slopes = FLUXES[self.flux](np.linspace(0, 1, 10001) + 1j * TINY).imag / TINY
        self.alpha = np.abs(slopes).max()

    def euler(self, u: States) -> States:
        f = FLUXES[self.flux](u)
        right, left = (f + self.alpha * u) / 2, (f - self.alpha * u) / 2
        if self.order == 3:
            epsilon = (2 / u.shape[-1]) ** 2
            right, left = weno3(right, 1, epsilon), weno3(left, -1, epsilon)
        edges = right + np.roll(left, -1, axis=-1)
        return np.asarray(u - self.cfl * (edges - np.roll(edges, 1, axis=-1)))

    def ideal(self, u: States) -> States:
        """Phi^m."""
        for _ in range(self.m):
            v = self.euler(u)
            u = v if self.order == 1 else (u + 2 * self.euler((3 * u + self.euler(v)) / 4)) / 3
        return u

    def guess(self, nx: int, intervals: int) -> Reals:
        """The C-points of the solution on half the grid, interpolated."""
        if intervals // 2 <= 32 or nx // 2 <= 16:
            states = [INITIAL_VALUES[self.initial](grid(nx // 2))]
            for _ in range(intervals // 2):
                states.append(self.ideal(states[-1]))
            coarse = np.array(states)
        else:
            coarse = self.guess(nx // 2, intervals // 2)
            self.solve(coarse, 0.01, 10)
        u = np.empty((intervals + 1, nx))
        u[::2, ::2] = coarse
        u[::2, 1::2] = (coarse + np.roll(coarse, -1, axis=1)) / 2
        u[1::2] = (u[:-1:2] + u[2::2]) / 2
        u[0] = INITIAL_VALUES[self.initial](grid(nx))
        return u

    def solve(self, u: Reals, tolerance: float, most_cycles: int) -> int:
        """Improves the C-points u in place, and gives the number of cycles."""
        ends = self.ideal(u[:-1])
        goal = tolerance * np.linalg.norm(ends - u[1:])
        for cycle in range(1, most_cycles + 1):
            u[1:] = ends
            error = np.zeros(u.shape[1])
            for i, start in enumerate(u[:-1].copy(), start=1):
                end = self.ideal(start + 1j * TINY * error)
                error = end.imag / TINY + end.real - u[i]
                u[i] += error
            ends = self.ideal(u[:-1])
            if np.linalg.norm(ends - u[1:]) <= goal:
                return cycle
        return most_cycles

    def cycles(self, nx: int, nt: int) -> int:
        """The cycles that reduce the guess's residual by 1e-10; at most 50."""
        return self.solve(self.guess(nx, nt // self.m), 1e-10, 50)

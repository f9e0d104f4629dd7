"""The explicit steps of doc/variable-speed.md on a periodic grid, as banded matrices."""
from typing import Callable

import numpy as np

from schemes import SCHEMES, Reals, grid

Band = dict[int, Reals]  # band[k][i] is the entry in row i and column i + k, for adjacent k

# By their formulas in the tests.
SPEEDS: dict[str, Callable[[Reals, float], object]] = {
    "1+sin(pi*x)/2": lambda x, t: 1 + np.sin(np.pi * x) / 2,
    "(1+cos(pi*x)^2)/2": lambda x, t: (1 + np.cos(np.pi * x) ** 2) / 2,
    "-sin(pi*x)/pi": lambda x, t: -np.sin(np.pi * x) / np.pi,
    "-sin(pi*(x-t))^2": lambda x, t: -np.sin(np.pi * (x - t)) ** 2,
    "cos(2*pi*x)*cos(2*pi*t)": lambda x, t: np.cos(2 * np.pi * x) * np.cos(2 * np.pi * t),
}


def combination(*terms: tuple[float, Band]) -> Band:
    total: Band = {}
    for factor, band in terms:
        for k, diagonal in band.items():
            total[k] = total.get(k, 0) + factor * diagonal
    return total


def product(left: Band, right: Band) -> Band:
    """Without the outer diagonals that are negligible beside the largest entry."""
    first = min(left) + min(right)
    block = np.array([right[k] for k in sorted(right)])
    total = np.zeros((len(left) + len(right) - 1, block.shape[1]))
    for k, diagonal in left.items():
        total[k - min(left):][:len(right)] += diagonal * np.roll(block, -k, axis=1)
    sizes = np.abs(total).max(axis=1)
    kept = np.flatnonzero(sizes >= 1e-16 * sizes.max())
    return {first + i: total[i] for i in range(kept[0], kept[-1] + 1)}


def transpose(band: Band) -> Band:
    return {-k: np.roll(diagonal, k) for k, diagonal in band.items()}


class Advection:
    """u_t + a u_x = 0 in the `advective` form, or u_t + (a u)_x = 0 in the `conservative` one."""

    def __init__(self, name: str, cfl: float, speed: str, form: str, nx: int) -> None:
        self.scheme, self.formula, self.form = SCHEMES[name], SPEEDS[speed], form
        self.x, self.dx = grid(nx), 2 / nx
        self.dt = cfl * self.dx / np.abs(self.speed(0)).max()
        self.is_steady = np.array_equal(self.speed(0), self.speed(0.1))
        self.identity: Band = {0: np.ones(nx)}

    def speed(self, t: float) -> Reals:
        return np.asarray(self.formula(self.x, t))

    def operator(self, t: float) -> Band:
        """The L of u_t = L u."""
        a = self.speed(t)
        alpha = np.abs(a).max()
        plus: Band = {}
        minus: Band = {}
        for k, weight in self.scheme.derivative.items():
            if self.form == "advective":
                plus[k], minus[-k] = weight * np.maximum(a, 0), -weight * np.minimum(a, 0)
            else:
                plus[k] = weight * np.roll(a + alpha, -k) / 2
                minus[-k] = -weight * np.roll(a - alpha, k) / 2
        return combination((-1 / self.dx, plus), (-1 / self.dx, minus))

    def step(self, n: int) -> Band:
        """Phi, from time point n to n + 1."""
        changes: list[Band] = []  # dt times each stage's slope
        for row in self.scheme.a:
            stage = combination((1, self.identity), *zip(row, changes))
            operator = self.operator((n + sum(row)) * self.dt)
            changes.append(combination((self.dt, product(operator, stage))))
        return combination((1, self.identity), *zip(self.scheme.b, changes))

    def steps(self, n: int, count: int) -> Band:
        """The product of so many steps, from time point n."""
        if count == 1:
            return self.step(n)
        early = self.steps(n, count // 2)
        if self.is_steady and count % 2 == 0:
            return product(early, early)
        return product(self.steps(n + count // 2, count - count // 2), early)

    def final_state(self, nt: int) -> Reals:
        """From sin(pi x)^4."""
        u = np.sin(np.pi * self.x) ** 4
        for n in range(nt):
            u = np.sum([diagonal * np.roll(u, -k) for k, diagonal in self.step(n).items()], axis=0)
        return np.asarray(u)

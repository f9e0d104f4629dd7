"""Two-level MGRIT for u_t + u_x = 0 on a periodic grid.

It follows the formulas of doc/methods.md, doc/analysis.md and the paper (Krzysik, arXiv:1902.07757)
by the plainest route: dense solves, SVDs and full searches. Every stepper here is circulant, so it
is held as its eigenvalue on each Fourier mode.
"""
from typing import Callable, Iterator, Sequence

import numpy as np

from schemes import SCHEMES, Complexes, Reals, Scheme, Stencil, grid


def frequencies(nx: int) -> Reals:
    return 2 * np.pi * np.arange(nx, dtype=np.float64) / nx


def waves(theta: Reals, offsets: Sequence[int]) -> Complexes:
    """The matrix that takes a stencil's entries at these offsets to its eigenvalues."""
    return np.asarray(np.exp(1j * np.outer(theta, offsets)))


def symbols(scheme: Scheme, cfl: float, theta: Reals) -> tuple[Complexes, Complexes]:
    """The eigenvalues of Phi_E and Phi_I: det(I - z (A - 1 b^T)) and det(I - z A)."""
    stages = len(scheme.b)
    a = np.array([list(row) + [0] * (stages - len(row)) for row in scheme.a])
    entries = np.array(list(scheme.derivative.values()))
    z = (-cfl * waves(theta, list(scheme.derivative)) @ entries)[:, None, None]
    identity = np.eye(stages)
    return np.linalg.det(identity - z * (a - scheme.b)), np.linalg.det(identity - z * a)


def eigenvalues(scheme: Scheme, cfl: float, theta: Reals) -> Complexes:
    explicit, implicit = symbols(scheme, cfl, theta)
    return explicit / implicit


def stencils(scheme: Scheme, cfl: float) -> list[Stencil]:
    """Phi_E and Phi_I, from their eigenvalues on a grid that is wider than both."""
    nx = 64
    rows = [np.fft.fft(part).real / nx for part in symbols(scheme, cfl, frequencies(nx))]
    return [{k: row[k] for k in range(-nx // 2, nx // 2) if abs(row[k]) > 1e-12} for row in rows]


def cfl_limit(scheme: Scheme) -> float:
    """The largest CFL number below 4 at which no mode grows, by bisection."""
    theta = np.linspace(0, np.pi, 4001)
    stable, unstable = 0.0, 4.0
    while unstable - stable > 1e-8:
        cfl = (stable + unstable) / 2
        if np.abs(eigenvalues(scheme, cfl, theta)).max() <= 1 + 1e-13:
            stable = cfl
        else:
            unstable = cfl
    return stable


def stack(values: Complexes) -> Reals:
    """Real parts above imaginary parts, so that least squares gives real entries."""
    return np.concatenate([values.real, values.imag])


def descend(residual: Callable[[Reals], Reals], x: Reals) -> Reals:
    """Levenberg-Marquardt from x, with a Jacobian from differences."""
    damping, h = 1e-6, 1e-8
    for _ in range(100):
        r = residual(x)
        jacobian = np.array([residual(x + h * unit) - r for unit in np.eye(len(x))]).T / h
        matrix = np.vstack([jacobian, damping * np.eye(len(x))])
        trial = x - np.linalg.lstsq(matrix, np.append(r, 0 * x), rcond=None)[0]
        if np.linalg.norm(residual(trial)) < np.linalg.norm(r):
            x, damping = trial, damping / 4
        else:
            damping *= 4
    return x


class TwoLevels:
    """A run with `relaxation` F or FCF. Psi is given to the methods as its eigenvalues mu."""

    def __init__(self, name: str, cfl: float, nx: int, nt: int, m: int, relaxation: str) -> None:
        self.scheme, self.cfl, self.nx, self.nt, self.m = SCHEMES[name], cfl, nx, nt, m
        self.nu = relaxation.count("C")
        self.horizon = nt // m - self.nu  # N
        self.theta = frequencies(nx)
        self.lam = eigenvalues(self.scheme, cfl, self.theta)
        self.ideal: Complexes = self.lam**m

    def misfit(self, mu: Complexes) -> Complexes:
        return np.asarray((self.ideal - mu) * np.abs(self.ideal) ** self.nu)

    def gain(self, mu: Complexes) -> Reals:
        """The sum of |mu|^j over j < N."""
        log = np.log(np.abs(mu) + 1e-300)
        with np.errstate(over="ignore", invalid="ignore"):
            return np.where(log == 0, self.horizon, np.expm1(self.horizon * log) / np.expm1(log))

    def bound(self, mu: Complexes) -> Reals:
        with np.errstate(over="ignore"):
            return np.asarray(np.abs(self.misfit(mu)) * self.gain(mu))

    def exact_norm(self, mu: Complexes) -> Reals:
        """The 2-norm of E = (lambda^m - mu) lambda^(nu m) S^(nu + 1) (I - mu S)^-1."""
        identity = np.eye(self.nt // self.m + 1)
        shift = np.eye(len(identity), k=-1)
        power = np.linalg.matrix_power(shift, self.nu + 1)
        norms = [np.linalg.norm(power @ np.linalg.inv(identity - one * shift), 2) for one in mu]
        return np.asarray(np.abs(self.misfit(mu)) * np.array(norms))

    def lfa(self, mu: Complexes) -> Reals:
        f_points = np.sqrt(sum(np.abs(self.lam) ** (2 * j) for j in range(self.m)))
        with np.errstate(divide="ignore", invalid="ignore"):
            return np.asarray(np.abs(self.misfit(mu)) * f_points / (1 - np.abs(mu)))

    def rediscretize(self) -> Complexes:
        return eigenvalues(self.scheme, self.m * self.cfl, self.theta)

    def weighted_fit(self, matrix: Complexes, weight: Reals) -> Reals:
        """The x that minimises the sum of weight |matrix x - lambda^m|^2."""
        root = np.sqrt(weight)
        left, right = stack(root[:, None] * matrix), stack(root * self.ideal)
        return np.asarray(np.linalg.lstsq(left, right, rcond=None)[0])

    def linear_fit(self, weight: Reals, offsets: Sequence[int]) -> Complexes:
        matrix = waves(self.theta, offsets)
        return np.asarray(matrix @ self.weighted_fit(matrix, weight))

    def nonlinear_fit(self) -> Complexes:
        """Minimises the sum of the squared bounds on Phi's own pattern; Psi_I's diagonal is 1."""
        phi_e, phi_i = stencils(self.scheme, self.cfl)
        explicit = waves(self.theta, list(phi_e))
        implicit = waves(self.theta, [k for k in phi_i if k != 0])
        split = len(phi_e)

        def psi(x: Reals) -> Complexes:
            return np.asarray(explicit @ x[:split] / (1 + implicit @ x[split:]))

        # The start is the linear fit of Psi_E - lambda^m Psi_I, weighted like the bound.
        weight = np.maximum(1 - np.abs(self.ideal), 1 / self.horizon) ** -2.0
        start = self.weighted_fit(np.hstack([explicit, -self.ideal[:, None] * implicit]), weight)
        return psi(descend(lambda x: stack(self.misfit(psi(x)) * self.gain(psi(x))), start))

    def narrowest_window(self, target_bound: float) -> int:
        """The fewest adjacent offsets, within 3 cells of being centred on the departure point,
        on which the linear fit with the default weight meets the target."""
        weight = (1 - np.abs(self.lam) + 1e-6) ** -2
        for width in range(1, self.nx):
            matrix = waves(self.theta, range(width))
            inverse = np.linalg.pinv(stack(np.sqrt(weight)[:, None] * matrix), rcond=1e-15)
            centred = round(-self.m * self.cfl) - width // 2
            for first in range(centred - 3, centred + 4):
                turn = np.exp(1j * first * self.theta)  # moves the window from 0 to `first`
                mu = turn * (matrix @ (inverse @ stack(np.sqrt(weight) * self.ideal / turn)))
                if self.bound(mu).max() <= target_bound:
                    return width
        return self.nx

    def residuals(self, mu: Complexes, guess: Reals) -> Iterator[float]:
        """The residual's norm for the guess, whose row 0 is the initial value, and after each
        cycle. F-relaxation leaves no residual at F-points, so the cycle keeps only C-points."""
        u = np.fft.fft(guess, norm="ortho")
        yield float(np.linalg.norm(self.lam * u[:-1] - u[1:]))
        u = u[:: self.m].copy()
        while True:
            for _ in range(self.nu):
                u[1:] = self.ideal * u[:-1]
            error = np.zeros(self.nx, dtype=np.complex128)
            for i, r in enumerate(self.ideal * u[:-1] - u[1:], start=1):
                error = mu * error + r
                u[i] += error
            yield float(np.linalg.norm(self.ideal * u[:-1] - u[1:]))

    def cycles(self, mu: Complexes) -> int:
        """The cycles that reduce the residual of a random guess by 1e-10; at most 50."""
        guess = np.random.RandomState(0).random_sample((self.nt + 1, self.nx))
        guess[0] = np.sin(np.pi * grid(self.nx)) ** 4
        history = self.residuals(mu, guess)
        goal = 1e-10 * next(history)
        return next(k for k, norm in enumerate(history, start=1) if norm <= goal or k == 50)

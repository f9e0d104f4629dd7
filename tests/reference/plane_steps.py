"""Runge-Kutta steps on the periodic square, with dense matrices."""
from typing import Any, Callable

import numpy as np
from numpy import cos, pi, sin

from schemes import SCHEMES, Reals, Stencil, grid

Flow = Callable[[Reals, Reals, float], tuple[Any, Any]]

FLOWS: list[Flow] = [
    lambda x, y, t: (1 + 0 * x, 0.6 + 0 * y),
    lambda x, y, t: (1 + sin(pi * y) / 2, cos(pi * x) / 2),
    lambda x, y, t: (sin(pi * x) * cos(pi * y), -cos(pi * x) * sin(pi * y)),
    lambda x, y, t: (sin(pi * y) ** 2 * cos(2 * pi * t / 3.4),
                     -cos(pi * x) ** 2 * cos(2 * pi * t / 3.4)),
]
SECOND_2: Stencil = {-1: 1, 0: -2, 1: 1}
SECOND_4: Stencil = {-2: -1 / 12, -1: 4 / 3, 0: -5 / 2, 1: 4 / 3, 2: -1 / 12}
NX, NY, NT = 20, 12, 15


def along(axis: int, stencil: Stencil, power: int) -> Reals:
    """The matrix of a stencil along x (0) or y (1), divided by that power of the spacing."""
    n = (NX, NY)[axis]
    line = np.sum([w * np.roll(np.eye(n), k, axis=1) for k, w in stencil.items()], axis=0)
    whole = np.kron(line, np.eye(NX)) if axis else np.kron(np.eye(NY), line)
    return np.asarray(whole * (n / 2) ** power)


def final_state(name: str, cfl: float, flow: Flow, terms: str) -> Reals:
    """`terms` is advective, conservative, or all: advective, diffusion, reaction and a source."""
    scheme = SCHEMES[name]
    x, y = np.tile(grid(NX), NY), np.repeat(grid(NY), NX)
    a, b = flow(x, y, 0)
    dt = 2 * cfl / np.max(np.abs(a) * NX + np.abs(b) * NY)
    identity = np.eye(NX * NY)
    upwind = [along(axis, scheme.derivative, 1) for axis in (0, 1)]
    second = SECOND_2 if len(scheme.derivative) <= 3 else SECOND_4
    rest = 0.01 * (along(0, second, 2) + along(1, second, 2)) - 0.3 * identity

    def operator(t: float) -> Reals:
        total = rest * (terms == "all")
        for speed, d in zip(flow(x, y, t), upwind):
            alpha = np.abs(speed).max()
            if terms == "conservative":
                total += (d.T * (speed - alpha) - d * (speed + alpha)) / 2
            else:
                total += np.minimum(speed, 0)[:, None] * d.T - np.maximum(speed, 0)[:, None] * d
        return np.asarray(total)

    u = np.exp(sin(pi * x) + cos(pi * (x - y)))
    for n in range(NT):
        slopes: list[Reals] = []
        for row in scheme.a:
            t = (n + sum(row)) * dt
            matrix = operator(t)
            slope = matrix @ (u + dt * sum(w * k for w, k in zip(row, slopes)))
            slope += sin(pi * (x + y) - t) * (terms == "all")
            if len(row) > len(slopes):
                slope = np.linalg.solve(identity - dt * row[-1] * matrix, slope)
            slopes.append(slope)
        u = u + dt * sum(w * k for w, k in zip(scheme.b, slopes))
    return np.asarray(u.reshape(NY, NX))

"""The schemes' tableaus and stencils, and the grid, which all the models share."""
from dataclasses import dataclass
from typing import Sequence

import numpy as np
from numpy.typing import NDArray

Reals = NDArray[np.float64]
Complexes = NDArray[np.complex128]
Stencil = dict[int, float]  # the entry at each offset


@dataclass(frozen=True)
class Scheme:
    """A Butcher tableau, without the zeros at the ends of its rows, and the stencil of dx u_x."""

    a: Sequence[Sequence[float]]
    b: Sequence[float]
    derivative: Stencil


UPWIND_1: Stencil = {-1: -1, 0: 1}
UPWIND_2: Stencil = {-2: 1 / 2, -1: -2, 0: 3 / 2}
UPWIND_3: Stencil = {-2: 1 / 6, -1: -1, 0: 1 / 2, 1: 1 / 3}
UPWIND_4: Stencil = {-3: -1 / 12, -2: 1 / 2, -1: -3 / 2, 0: 5 / 6, 1: 1 / 4}
GAMMA = 1 - 0.5**0.5
ZETA = 0.43586652150845900  # a root of 6 z^3 - 18 z^2 + 9 z - 1
SDIRK3_B = [-3 / 2 * ZETA**2 + 4 * ZETA - 1 / 4, 3 / 2 * ZETA**2 - 5 * ZETA + 5 / 4, ZETA]
SCHEMES = {
    "euler-u1": Scheme([[]], [1], UPWIND_1),
    "heun-u2": Scheme([[], [1]], [1 / 2, 1 / 2], UPWIND_2),
    "ssprk3-u3": Scheme([[], [1], [1 / 4, 1 / 4]], [1 / 6, 1 / 6, 2 / 3], UPWIND_3),
    "rk4-u4": Scheme([[], [1 / 2], [0, 1 / 2], [0, 0, 1]], [1 / 6, 1 / 3, 1 / 3, 1 / 6], UPWIND_4),
    "beuler-u1": Scheme([[1]], [1], UPWIND_1),
    "sdirk2-u2": Scheme([[GAMMA], [1 - GAMMA, GAMMA]], [1 - GAMMA, GAMMA], UPWIND_2),
    "sdirk3-u3": Scheme([[ZETA], [(1 - ZETA) / 2, ZETA], SDIRK3_B], SDIRK3_B, UPWIND_3),
}


def grid(nx: int) -> Reals:
    return np.linspace(-1, 1, nx, endpoint=False)

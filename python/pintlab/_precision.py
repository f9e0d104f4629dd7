"""A step that returns fewer digits than float64, whose rounding the library knows nothing of."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._run import Cell

STALLED_RATIO = 0.5  # of one residual to the one before
ROUNDINGS = 2  # that a step may add to a value


class Precision:
    """Watches the step's results and the residuals, to find where the residual is only rounding."""

    def __init__(self) -> None:
        self.narrow: np.dtype[Any] | None = None  # the type that the step returns, if it is narrow
        self.floor: float | None = None  # a residual that the solve can reach, once it has stalled
        self._size = 0.0  # the largest norm of a result in this cycle
        self._last = math.inf

    def see_result(self, state: NDArray[Any]) -> None:
        if state.dtype.kind in "fc" and np.finfo(state.dtype).bits < 64:
            self.narrow = state.dtype
            self._size = max(self._size, float(np.linalg.norm(state.astype(complex))))

    def see_residual(self, residual: float, steps: int) -> None:
        if self.narrow is not None and self.floor is None:
            rounding = ROUNDINGS * float(np.finfo(self.narrow).eps) * self._size * math.sqrt(steps)
            if STALLED_RATIO * self._last <= residual <= rounding < math.inf:
                self.floor = float(f"{1.1 * self._last:.2g}")
        self._size, self._last = 0.0, residual

    def explain(self, cells: dict[str, Cell]) -> None:
        """Names the precision in the run's message."""
        if self.floor is not None:
            caveats = str(cells["caveat"] or "").split()
            cells["caveat"] = " ".join(dict.fromkeys(["rounding", *caveats]))
            note = (f"The step returns {self.narrow}, whose rounding stalls the residual, "
                    f"so the solve took absolute_tolerance = {self.floor:g}. For "
                    "more digits, compute the step in float64.")
            cells["message"] = f"{note} {cells['message'] or ''}".rstrip()
        elif self.narrow is not None and cells["message"] is not None:
            cells["message"] = (f"The step returns {self.narrow}, whose rounding may be the cause "
                                f"of what follows; first compute it in float64. {cells['message']}")

"""The two vertical scales of the convergence chart."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from nqea.exact.reference import Reference
from nqea.instances.units import Number
from nqea.plots.style import axis, stretched

_TICKS = np.array([-100, -10, -1, -0.1, 0, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100])


class ProfitScale:
    def __init__(self, reference: Reference) -> None:
        self.reference = reference

    def position(self, profit: NDArray | Number) -> NDArray:
        return np.asarray(profit)

    def axis(self) -> dict[str, Any]:
        return axis("Profit", exponentformat="none", separatethousands=True)


class GapScale(ProfitScale):
    """The logarithm of the gap to the reference, with better upward as on the profit scale."""

    def position(self, profit: NDArray | Number) -> NDArray:
        return -stretched(self.reference.gap(profit))

    def axis(self) -> dict[str, Any]:
        top = self.reference.profit
        decimals = 0 if isinstance(top, int) else max(0, 4 - int(np.log10(top or 1)))
        labels = [
            f"{top * (1 - gap / 100):,.{decimals}f} · {abs(gap):g} %{' up' * bool(gap < 0)}"
            for gap in _TICKS
        ]
        return axis("Profit · gap (log scale)", tickvals=-stretched(_TICKS), ticktext=labels)

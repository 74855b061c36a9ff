"""A 95 % interval for a mean of gaps, which holds where most runs tie and a few end far off.

Student's interval trusts the spread of the sample. A sample that happens to lack the rare bad run
has almost none, so that interval is often far too narrow. Here each end allows for one run more,
at the extreme on its side. This is Gaffke's bound (2005), which for a share of successes is Clopper
and Pearson's.
"""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special

CONFIDENCE = 0.95
_LEAST_UNSEEN_GAP = 1.0  # percent; a search that is caught in a poor optimum ends about so far off


def gap_interval(gaps: ArrayLike) -> tuple[float, float]:
    """For the mean of gaps in percent."""
    return _interval(np.asarray(gaps, float), 0, _unseen_gap(gaps))


def gain_interval(before: ArrayLike, after: ArrayLike) -> tuple[float, float]:
    """For the mean fall in the gap, over pairs of runs."""
    return _interval(
        np.subtract(before, after), -_unseen_lead(after, before), _unseen_lead(before, after)
    )


def _unseen_lead(behind: ArrayLike, ahead: ArrayLike) -> float:
    """How far apart a pair may end if one of its runs is unseen: far off, or with no gap."""
    return max(_unseen_gap(behind) - float(np.min(ahead)), float(np.max(behind)))


def _unseen_gap(gaps: ArrayLike) -> float:
    """How badly a run may end that the sample has missed."""
    return min(max(2 * float(np.max(gaps)), _LEAST_UNSEEN_GAP), 100)


def _interval(values: NDArray, least: float, most: float) -> tuple[float, float]:
    if values.size < 2:
        return math.nan, math.nan
    tail = (1 - CONFIDENCE) / 2
    return _quantile(np.append(values, least), tail), _quantile(np.append(values, most), 1 - tail)


def _quantile(values: NDArray, share: float) -> float:
    """Of the values' mean under random (Dirichlet) weights, by the beta law with its moments."""
    low, width = values.min(), np.ptp(values)
    if width == 0:
        return float(low)
    scaled = (values - low) / width
    mean, variance = scaled.mean(), scaled.var() / (values.size + 1)
    size = mean * (1 - mean) / variance - 1
    return float(low + width * special.betaincinv(size * mean, size * (1 - mean), share))

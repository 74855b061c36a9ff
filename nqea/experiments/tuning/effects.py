"""How much each setting matters, from a model of the settings that were tried.

The model adds one smooth curve for each setting, and is fitted to the logarithm of the mean gap.
Optuna's own importances always add up to 100 %, even where the results are only noise.
"""

import math
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.linalg import block_diag

from nqea.experiments.tuning.space import RATES

FEWEST_TRIALS = 20
_FLOOR = 0.01  # percent, added to each gap so that zero has a logarithm
_STIFFNESS = 0.5


class Setting(NamedTuple):
    label: str
    knots: NDArray[np.float64]  # where its curve may bend


SETTINGS = {
    "learning_rate": Setting("Learning rate", np.geomspace(*RATES, 7) * math.pi),
    "mean_share": Setting("NO1 share", np.linspace(0, 1, 5)),
    "share_change": Setting("Staging", np.linspace(-1, 1, 3)),  # last stage's share minus first's
}


def importance(trials: pd.DataFrame) -> dict[str, float]:
    """The share of the variation between trials that only this setting explains."""
    if len(trials) < FEWEST_TRIALS or np.ptp(trials["mean_gap"].to_numpy()) == 0:
        return {}
    whole, total = _unexplained(trials, list(SETTINGS)), _response(trials).var(ddof=1)
    without = {name: [other for other in SETTINGS if other != name] for name in SETTINGS}
    return {
        name: float(np.clip((_unexplained(trials, others) - whole) / total, 0, 1))
        for name, others in without.items()
    }


def effect_curve(trials: pd.DataFrame, name: str) -> pd.Series:
    """The model's gap at each knot of one setting, with the others as in the better trials."""
    knots = SETTINGS[name].knots
    better = trials.nsmallest(len(trials) // 4, "mean_gap")[list(SETTINGS)].median()
    points = pd.DataFrame({**better.to_dict(), name: knots})
    fitted = _basis(points, list(SETTINGS)) @ _fit(trials, list(SETTINGS))[0]
    return pd.Series(np.maximum(np.exp(fitted) - _FLOOR, 0), knots)


def _response(trials: pd.DataFrame) -> NDArray[np.float64]:
    return np.log(trials["mean_gap"].to_numpy() + _FLOOR)


def _basis(points: pd.DataFrame, names: list[str]) -> NDArray[np.float64]:
    """A column for each knot, which is 1 there and falls to 0 at its neighbours."""
    columns = []
    for name in names:
        values, knots = points[name].to_numpy(float), SETTINGS[name].knots
        if name == "learning_rate":
            values, knots = np.log(values), np.log(knots)
        columns += [np.interp(values, knots, peak) for peak in np.eye(knots.size)]
    return np.column_stack(columns)


def _fit(trials: pd.DataFrame, names: list[str]) -> tuple[NDArray[np.float64], float]:
    """The knots' heights, with a penalty on steep curves, and the degrees of freedom used."""
    basis = _basis(trials, names)
    steps = block_diag(*(np.diff(np.eye(SETTINGS[name].knots.size), axis=0) for name in names))
    solver = np.linalg.pinv(np.vstack([basis, _STIFFNESS * steps]))[:, : len(trials)]
    return solver @ _response(trials), float(np.trace(solver @ basis))


def _unexplained(trials: pd.DataFrame, names: list[str]) -> float:
    heights, freedom = _fit(trials, names)
    residuals = _response(trials) - _basis(trials, names) @ heights
    return float(residuals @ residuals) / (len(trials) - freedom)

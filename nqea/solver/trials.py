"""A run's log of trials, read out for tables, charts and words."""

from collections.abc import Sequence
from dataclasses import dataclass, fields

import numpy as np
from numpy.typing import NDArray

from nqea.instances.instance import Instance
from nqea.instances.units import array_from_units
from nqea.kernels import trial_log


@dataclass(frozen=True, eq=False)
class Trials:
    """One element a trial, in the order in which they were valued."""

    iteration: NDArray[np.int64]
    evaluation: NDArray[np.int64]
    source: NDArray[np.int64]  # a place in ``names``
    profit: NDArray
    best_profit: NDArray  # of the best solution just before the trial
    distance: NDArray[np.int64]  # the items in which the two differ
    names: tuple[str, ...]

    def __len__(self) -> int:
        return len(self.source)

    def __getitem__(self, which: slice | NDArray) -> "Trials":
        columns = {name: values[which] for name, values in self.columns.items()}
        return Trials(**columns, names=self.names)

    @property
    def columns(self) -> dict[str, NDArray]:
        return {name: getattr(self, name) for name in COLUMNS}

    @property
    def gained(self) -> NDArray[np.bool_]:
        return self.profit > self.best_profit

    @property
    def fair(self) -> "Trials":
        """For medians and shares. Gains are left out, because thinning favours them."""
        return self[~self.gained]

    @property
    def percent(self) -> NDArray[np.float64]:
        """How much more each earns than the best. Any gain on a best of 0 counts as 100 %."""
        whole = np.where(self.best_profit > 0, self.best_profit, self.profit)
        return 100 * ((self.profit - self.best_profit) / np.where(whole > 0, whole, 1))

    def by_source(self) -> dict[str, "Trials"]:
        return {self.names[code]: self[self.source == code] for code in np.unique(self.source)}

    def until(self, iteration: int) -> "Trials":
        return self[: np.searchsorted(self.iteration, iteration, side="right")]


COLUMNS = tuple(each.name for each in fields(Trials) if each.name != "names")


def read_trials(instance: Instance, log: trial_log.TrialLog, names: Sequence[str]) -> Trials:
    columns = dict(zip(COLUMNS, trial_log.rows_of(log).T.copy(), strict=True))
    for name in ("profit", "best_profit"):
        columns[name] = array_from_units(columns[name], instance.profit_decimals)
    return Trials(**columns, names=tuple(names))

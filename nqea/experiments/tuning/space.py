"""The settings that a tune may try, and Optuna's choice of the next ones."""

import math
import warnings
from collections.abc import Sequence

import numpy as np

from nqea.experiments.plan.configuration import OptionValues
from nqea.solver.options import STAGES
from nqea.solver.schedule import compact

RATES = (0.0001, 0.2)  # the least and the most, in multiples of π
_RANDOM_SETTINGS = 16  # tried before Optuna begins to follow the results


class Proposer:
    """Optuna's tree-structured Parzen estimator. A staged share moves in equal steps."""

    def __init__(self, seed: int) -> None:
        # Optuna warns of a progress bar that we do not use and, in some versions, of the sampler.
        with warnings.catch_warnings(action="ignore"):
            import optuna  # slow to load, and only a tune needs it

            # The best rate depends on the share, so they are drawn together. Only staged settings
            # have a last share, which therefore needs a group of its own.
            sampler = optuna.samplers.TPESampler(
                seed=seed,
                n_startup_trials=_RANDOM_SETTINGS,
                constant_liar=True,
                multivariate=True,
                group=True,
            )
        verbosity = optuna.logging.get_verbosity()
        optuna.logging.set_verbosity(optuna.logging.WARNING)  # or it announces the new study
        self._study = optuna.create_study(sampler=sampler, direction="maximize")
        optuna.logging.set_verbosity(verbosity)
        self._asked: list[optuna.Trial] = []

    def ask(self, count: int) -> list[OptionValues]:
        self._asked, settings = [self._study.ask() for _ in range(count)], []
        for trial in self._asked:
            rate = trial.suggest_float("rate", *RATES, log=True)
            first = last = trial.suggest_int("first", 0, 100, step=10)
            if trial.suggest_categorical("staged", [False, True]):
                last = trial.suggest_int("last", 0, 100, step=10)
            shares = tuple(round(share) / 100 for share in np.linspace(first, last, STAGES))
            rounded = float(f"{rate:.2g}") * math.pi
            settings.append({"no1_share": compact(shares), "learning_rate": rounded})
        return settings

    def tell(self, scores: Sequence[float]) -> None:
        """A score for each setting of the last ``ask``; higher is better."""
        for trial, score in zip(self._asked, scores, strict=True):
            self._study.tell(trial, score)

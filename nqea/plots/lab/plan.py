"""How many runs a lab file can afford on an instance."""

from time import thread_time
from typing import NamedTuple

from nqea.errors import InputError
from nqea.instances.instance import Instance
from nqea.plots.run.scene import SEEDS
from nqea.plots.run.settings_map import RATES, SHARES
from nqea.running.start import start
from nqea.solver.settings import Settings, arguments_of
from nqea.teaching.conclusion import FEWEST_RACE_SEEDS
from nqea.teaching.races import RACES

_TRIAL_SECONDS = 0.5
_COMFORTABLE_SECONDS = 240  # of processor time, as is the limit
_OTHER_LANES = 4  # those of the race of algorithms that are no cell of the map


class Plan(NamedTuple):
    seeds: int
    rates: tuple[float, ...]

    @property
    def runs(self) -> int:
        """With the one that is played for each cell and lane."""
        return (self.seeds + 1) * (len(SHARES) * len(self.rates) + _OTHER_LANES)

    @property
    def note(self) -> str:
        """Empty for the full plan."""
        if self == _PLANS[0]:
            return ""
        return (
            f"These runs take long, so there are {self.seeds} seeds and {len(self.rates)} "
            f"learning rates, where quicker ones get {SEEDS} and {len(RATES)}."
        )


_PLANS = (
    Plan(SEEDS, RATES),
    Plan(SEEDS // 2, RATES),
    Plan(FEWEST_RACE_SEEDS, RACES["learning_rate"].values),
)


def plan_for(instance: Instance, settings: Settings, most_seconds: float) -> Plan:
    """The fullest plan that is quick, going by the pace of a run's first half second."""
    run = start(instance, **arguments_of(settings))
    started = thread_time()  # not the clock's time, which would count other people's work
    done = run.advance(None, seconds=_TRIAL_SECONDS)
    a_run = (thread_time() - started) * (
        1 if run.stop_reason else (settings.iterations or 0) / done
    )
    quick = min(_COMFORTABLE_SECONDS, most_seconds)
    plan = next((plan for plan in _PLANS if plan.runs * a_run <= quick), _PLANS[-1])
    if plan.runs * a_run > most_seconds:
        raise InputError(
            f"Even the smallest lab takes {plan.runs} runs. With {instance.size:,} items and "
            f"{settings.iterations:,} iterations, they would need about "
            f"{plan.runs * a_run / 60:,.0f} minutes of processor time, and the limit is "
            f"{most_seconds / 60:.0f}. Use fewer iterations or a smaller instance."
        )
    return plan

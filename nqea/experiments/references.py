"""What runs are measured against: the greedy baselines, and the profit that counts as no gap."""

from typing import Any, NamedTuple

from nqea.baselines.greedy import greedy
from nqea.baselines.rivals.swaps import greedy_with_swaps
from nqea.instances.instance import Instance
from nqea.instances.units import Number

PROVEN, BEST_KNOWN, BEST_SEEN = "proven optimum", "best known", "best seen here"


class Baselines(NamedTuple):
    diagonal_greedy: Number
    marginal_greedy: Number
    greedy_with_swaps: Number


class Reference(NamedTuple):
    profit: Number
    kind: str

    def gap(self, profit: Any) -> Any:
        """Percent below the reference, of one profit or an array."""
        return 100 * (self.profit - profit) / (self.profit or 1)


def baselines_of(instance: Instance) -> Baselines:
    return Baselines(
        greedy(instance, "diagonal").profit,
        greedy(instance, "marginal").profit,
        greedy_with_swaps(instance).profit,
    )


def reference_of(instance: Instance, best_seen: Number, optimum: Number | None = None) -> Reference:
    """The strongest reference that holds. A file's own figure yields to a better solution."""
    if optimum is not None:
        return Reference(optimum, PROVEN)
    if instance.best_known is not None and instance.best_known >= best_seen:
        return Reference(instance.best_known, PROVEN if instance.proven else BEST_KNOWN)
    return Reference(best_seen, BEST_SEEN)

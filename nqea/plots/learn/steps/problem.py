"""The Quadratic Knapsack Problem, by hand."""

from nqea.baselines.greedy import RULES, greedy
from nqea.files.samples import sample
from nqea.instances.instance import Instance
from nqea.plots.learn.blocks import Block, by, group, lesson, text
from nqea.teaching.demonstrations import all_knapsacks

# Where each item of the camping trip stands, in percent, so that no two lines cross.
_PLACES = [(50, 11), (14, 11), (14, 50), (50, 50), (32, 89), (86, 11), (86, 89), (86, 50)]


def outline() -> Block:
    trip = sample("tiny")
    pairs = trip.pair_units().tocoo()
    items = zip(trip.labels, trip.weights, trip.item_profits, _PLACES, strict=True)
    packing = {
        "kind": "packing",
        "name": "packed",
        "items": list(items),
        "pairs": list(zip(pairs.row, pairs.col, pairs.data, strict=True)),
        "capacity": trip.capacity,
    }
    return lesson(
        "Pack a knapsack by hand",
        [
            "NQEA stands for *Novel Quantum Evolutionary Algorithm*. These steps build it up, "
            "piece by piece. “The paper” is Narayan and Patvardhan's *A Novel Quantum Evolutionary "
            "Algorithm for Quadratic Knapsack Problem*.",
            f"You can carry **{trip.capacity} kg**. Each item earns something alone, and some "
            "[pairs](good) earn more together: a tent is little use without its poles. The pairs "
            "make this knapsack problem *quadratic*, and hard.",
            "Choose items to pack, and earn as much as you can.",
        ],
        group(packing, by("packed", _verdicts(trip))),
        note="A *greedy* rule ranks the items by profit for each kilogram, and never tries another "
        "order. Eight items give 256 knapsacks, and each further item doubles that.",
        packed=0,
    )


def _verdicts(trip: Instance) -> dict[int, Block]:
    """For each selection, written as a number with one bit an item."""
    diagonal, marginal = (greedy(trip, rule).profit for rule in RULES)

    def verdict(profit: int, fits: bool) -> Block:
        if not fits:
            return text("**Too heavy.** Take something out.", "remark bad")
        if profit == trip.best_known:
            words = "**That is the optimum:** no other knapsack that fits earns as much."
            return text(words, "remark good")
        if profit > marginal:
            return text("**You have beaten both greedy rules.** You can do better.", "remark good")
        return text(
            f"The *diagonal greedy* rule ignores pairs and earns {diagonal}. The *marginal greedy* "
            f"rule counts them and earns {marginal}. Can you beat both?",
            "remark",
        )

    return dict(enumerate(map(verdict, *all_knapsacks(trip)[1:])))

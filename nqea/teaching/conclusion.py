"""What a run or a race showed, in one or two plain sentences.

"Greedy" is the better of the two greedy rules. Every sentence speaks of the instance at hand. It
says what was observed and names no cause, because a run cannot show one.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from nqea.baselines.greedy import greedy_solutions
from nqea.exact.reference import Reference
from nqea.experiments.plan.snippets import as_flags
from nqea.instances.units import Number
from nqea.solver.options import NQEA, OPTIONS
from nqea.solver.remedies import LONGER, stronger_settings
from nqea.solver.result import Result, timeline_of
from nqea.solver.settings import Settings, resolve
from nqea.words import amount, counted, listed, percent

FEWEST_RACE_SEEDS = 8  # with fewer, five lanes could hardly be told apart
_FEWEST_OTHERS = 8  # seeds, against which a run may be called typical
_SLIGHT = 0.05  # a difference between two gaps, in percent


class Yardsticks(NamedTuple):
    """What a profit is measured against."""

    greedy: Number
    reference: Reference

    def place(self, profit: float) -> str:
        """Such as "0.05 % below the proven optimum"."""
        gap, name = self.reference.gap(profit), self.reference.name
        return f"{percent(gap)} below the {name}" if gap > 0 else f"at the {name}"

    def margin(self, profit: Number) -> str:
        """How far from greedy, in either direction."""
        return percent(100 * abs(profit / self.greedy - 1)) if self.greedy else amount(profit)


def run_conclusion(
    result: Result, marks: Yardsticks, seeds: NDArray | None = None, before: NDArray | None = None
) -> str:
    """``seeds`` are the final profits of seeds 0, 1 and so on. ``before`` lacks the last change."""
    profit = result.profit
    place, margin = marks.place(profit), marks.margin(profit)
    if profit < marks.greedy:
        first = f"Greedy wins: this run ended {margin} below it and {place}. {_progress(result)}"
    elif profit == marks.greedy:
        first = f"This run ties with greedy, {place}"
    else:
        passed = _first_above(result, marks.greedy)
        when = f"passed greedy at iteration {passed:,}" if passed else "began above greedy"
        first = f"This run {when} and ended {margin} above it, {place}"
    if seeds is None:
        return f"{first}. One seed cannot tell whether that is typical."
    settings, lacking = "With the same change" if result.changes else "With these settings", "it"
    if len({change.iteration for change in result.changes}) > 1:
        settings, lacking = "With the same changes", "the last one"
    without = "" if before is None else f" ({_record(before, marks.greedy)} without {lacking})"
    record = f"{_record(seeds, marks.greedy)} seeds beat greedy{without}"
    if marks.reference.gap(marks.greedy) == 0:  # then none can beat it
        record = f"{np.count_nonzero(seeds == marks.greedy)} of {seeds.size} seeds match greedy"
    median = marks.place(np.median(seeds))
    return (
        f"{first}. {settings}, {record}, and the median ends {median}{_luck(result, seeds, marks)}."
    )


def race_conclusion(
    race: str, seeds: Mapping[str, NDArray], marks: Yardsticks, shown: Mapping[str, Result]
) -> str:
    """``race`` opens the sentence, and ``seeds`` holds each lane's final profit for each seed."""
    count = min(map(len, seeds.values()))
    finals = {name: profits[:count] for name, profits in seeds.items()}
    median = {name: float(np.median(profits)) for name, profits in finals.items()}
    ranking = sorted(finals, key=lambda name: (-median[name], -finals[name].mean()))
    wins = _clear_wins(finals)
    best = next((name for name in ranking if all(worse != name for _, worse in wins)), ranking[0])
    leaders = [name for name in ranking if (best, name) not in wins]
    behind = [name for name in ranking if name not in leaders]
    over, ends = f"over {count} seeds on this instance", marks.place(median[best])
    if not behind:
        first = f"{race} is a tie: {over}, none is clearly best, and the top median is {ends}"
    elif len(leaders) == 1:
        first = f"{race} is won by {best} {over}, with a median {ends}"
    else:
        first = f"{race} is a tie between {listed(leaders)} {over}; the top median is {ends}"
    # The reader came for NQEA, so its defeat is named before that of any other lane.
    loser = "NQEA" if "NQEA" in behind else behind[-1] if behind else None
    lost = ""
    if loser:
        gap = percent(marks.reference.gap(median[loser]))
        how = f"with a median gap of {gap}" if median[loser] < median[best] else "in its worse runs"
        hits = [np.sum(marks.reference.gap(finals[name]) == 0) for name in (loser, best)]
        if hits[1] == count:  # then the medians of the best lanes are all alike, and say little
            how += f": it gets there with {hits[0]} seeds, and {best} with all"
        lost = f"{loser} is clearly behind, {how}; "
    second = lost + _against_greedy(median, marks.greedy)
    top = max((result.profit for result in shown.values()), default=0)
    highest = [name for name, result in shown.items() if result.profit == top]
    differs = ""
    if lucky := [name for name in highest if name in behind]:
        how = "highest" if lucky == highest else "as high as any"
        differs = f" The seed shown differs: in it, {listed(lucky)} ended {how}."
    return f"{first}. {second[0].upper()}{second[1:]}.{differs}"


def one_seed_conclusion(results: Mapping[str, Result], marks: Yardsticks) -> str:
    """For lanes that were run once, or too seldom for a test."""
    profits = {name: result.profit for name, result in results.items()}
    top = max(profits.values())
    leaders = [name for name, profit in profits.items() if profit == top]
    ahead = sum(profit > marks.greedy for profit in profits.values())
    return (
        f"This time {listed(leaders)} ended highest, {marks.place(top)}, and {ahead} of the "
        f"{counted(len(profits), 'run')} beat greedy. It takes many seeds to name a winner."
    )


def remedies(settings: Settings) -> dict[str, dict[str, Any]]:
    """What to try when greedy wins: a label for each, and the options that it sets."""
    more = min(LONGER * max(settings.iterations or 0, 250), int(OPTIONS["iterations"].high))
    offers: dict[str, dict[str, Any]] = {f"{more:,} iterations": {"iterations": more}}
    if settings.time_limit is not None:
        longer = {"time_limit": LONGER * settings.time_limit}
        offers = {"More time": longer | ({"iterations": more} if settings.iterations else {})}
    if not settings.refill or settings.repair == "diagonal":
        offers = {"Counting pairs and refilling": {"repair": "marginal", "refill": True}} | offers
    usual = resolve(settings.preset).learning_rate
    if settings.learning_rate != usual:
        offers = {"The usual learning rate": {"learning_rate": usual}} | offers
    if not settings.learning:
        offers = {"Learning switched on": {"learning": True}} | offers
    return offers | stronger_settings(settings.start, [settings.preset])


def greedy_note(result: Result) -> str:
    """For the command line. It is empty unless greedy beats the run."""
    best = max(each.profit for each in greedy_solutions(result.instance).values())
    if result.profit >= best:
        return ""
    flags = ["more --iterations", "--preset hybrid in place of --algorithm"]
    if result.algorithm == NQEA:
        flags = [" ".join(as_flags(options)) for options in remedies(result.settings).values()]
    lead = percent(100 * (1 - result.profit / best))
    return (
        f"Greedy wins: this run is {lead} below it. {_progress(result)}. "
        f"You could try {listed(flags, 'or')}."
    )


def _progress(result: Result) -> str:
    """When the run last gained."""
    last_gain = _first_above(result, np.nextafter(result.profit, -np.inf))
    if not last_gain:
        return f"It gained nothing in {counted(result.iterations, 'iteration')}"
    return f"Its last gain came at iteration {last_gain:,} of {result.iterations:,}"


def _first_above(result: Result, profit: float) -> int:
    """The iteration that first beat this profit. A long history is thinned, but gains never are."""
    record = timeline_of(result)
    gains = record.trials[record.trials.gained]
    in_history = record.columns["iteration"][np.argmax(record.columns["best_profit"] > profit)]
    return int(gains.iteration[gains.profit > profit].min(initial=in_history))


def _luck(result: Result, seeds: NDArray, marks: Yardsticks) -> str:
    """The run among the other seeds. To be typical, its gap must also be like their median's."""
    others = seeds[np.arange(seeds.size) != result.settings.seed]
    if others.size < _FEWEST_OTHERS:
        return ""
    worse, better = np.sum(others < result.profit), np.sum(others > result.profit)
    ends = result.profit, float(np.median(seeds))
    near, far = sorted(map(marks.reference.gap, ends))
    alike = far <= 2 * near + _SLIGHT and len({np.sign(each - marks.greedy) for each in ends}) == 1
    if alike and max(worse, better) <= 0.75 * others.size:
        return ", so this run is typical"
    how = "better" if worse > better else "worse"
    return f"; this run did {how} than {max(worse, better)} of the {others.size} others"


def _record(seeds: NDArray, greedy_profit: Number) -> str:
    return f"{np.count_nonzero(seeds > greedy_profit)} of {seeds.size}"


def _against_greedy(median: Mapping[str, float], greedy_profit: Number) -> str:
    below = [name for name, profit in median.items() if profit < greedy_profit]
    level = [name for name, profit in median.items() if profit == greedy_profit]
    if len(below) == len(median):
        return "in the median greedy beats them all"
    others = [name for name in median if name not in below]
    who = f"all but {listed(below)}" if below else "all"
    if len(others) < len(below):
        who = f"only {listed(others)}"
    verb: tuple[str, ...] = ("beats", "matches") if len(others) == 1 else ("beat", "match")
    verb = verb[1:] if level == others else verb if level else verb[:1]
    return f"in the median {who} {' or '.join(verb)} greedy"


def _clear_wins(finals: Mapping[str, NDArray]) -> set[tuple[str, str]]:
    """Pairs of a better and a worse lane, by the tests that Compare uses."""
    import pandas as pd  # slow to load, as are the tests, and one run does without them

    from nqea.experiments.judge.verdict import verdict

    top = max(map(np.max, finals.values()))
    rows = [
        ("", name, seed, float(top - profit))
        for name, profits in finals.items()
        for seed, profit in enumerate(profits)
    ]
    runs = pd.DataFrame(rows, columns=["instance", "configuration", "seed", "gap_percent"])
    return {(each.better, each.worse) for each in verdict(runs).differences}

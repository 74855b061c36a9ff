"""Which differences between configurations are real, in a sentence or two.

Every pair is tested, two-sided: by Mann and Whitney's test over the seeds of one instance, or by
Wilcoxon's signed ranks over the instances of a set. Holm's correction then keeps the chance of
claiming any false difference at 5 %.
"""

import itertools
import math
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from nqea.errors import OptionError
from nqea.experiments.judge.rank_tests import rank_sum, signed_rank
from nqea.experiments.judge.statistics import evidence, units_of
from nqea.words import counted, listed

ALPHA = 0.05
_LATER_LOOKS = 0.01  # the chance of a false difference that all looks after the first may add
_MOST_NAMES = 3


class Difference(NamedTuple):
    better: str
    worse: str
    p: float  # corrected


class Verdict(NamedTuple):
    sentence: str
    method: str  # empty if there was too little to test
    differences: list[Difference]  # the significant ones
    ranking: tuple[str, ...] = ()  # the best first

    def __repr__(self) -> str:
        return f"{self.sentence}\n{self.method}".strip()

    @property
    def winner(self) -> str | None:
        return self.ranking[0] if self.ranking else None

    @property
    def ties(self) -> list[str]:
        """The others that the tests did not find to be worse than the winner."""
        beaten = {each.worse for each in self.differences if each.better == self.winner}
        return [name for name in self.ranking[1:] if name not in beaten]


def verdict(
    runs: pd.DataFrame, measure: str = "gap_percent", look: int = 1, compared: int = 0
) -> Verdict:
    """Judge a balanced table of runs by a column in which lower is better.

    Every look at a growing experiment is another chance of a false difference. After adding seeds
    or instances to runs that you have judged, pass ``look=2``, then 3, for a stricter test.
    ``compared`` is the number of configurations that these were picked from, after seeing results.
    """
    means = evidence(runs, runs[measure]).dropna().mean() if len(runs) else pd.Series()
    lead = "has the smallest mean gap" if measure == "gap_percent" else "does best on average"
    return judge(runs, runs[measure], means, lead, look, compared)


def judge(
    runs: pd.DataFrame,
    values: pd.Series,
    scores: pd.Series,
    lead: str,
    look: int = 1,
    compared: int = 0,
) -> Verdict:
    """Test ``values``, one a run, and rank by ``scores``. ``lead`` is said of the lowest score."""
    level = level_at(look)
    if runs["configuration"].nunique() < 2:
        return Verdict("A verdict takes finished runs of two configurations or more.", "", [])
    # Rounded, so that the same values summed in another order still tie.
    samples, units = evidence(runs, values).dropna().round(12), units_of(runs)
    scores = scores.round(12).sort_values(kind="stable")
    ranking = tuple(map(str, scores.index))
    count, compared = len(samples), max(compared, len(ranking))
    pairs = math.comb(compared, 2)
    leaders = ranking[: max(1, (scores == scores.min()).sum())]
    first = f"{quoted(ranking[0])} {lead}"
    if len(leaders) > 1:
        first = f"{named(leaders, 'and', '{} configurations')} are level in first place"
    if "gap_percent" in runs and not runs["gap_percent"].any() and np.ptp(samples.to_numpy()) == 0:
        return Verdict(_too_easy(units), "", [], ranking)
    if count < (needed := fewest_units(units, pairs, level)):
        sentence = (
            f"No clear difference yet: telling {compared} configurations apart takes at least "
            f"{needed} {units}, and there {'is' if count == 1 else 'are'} {count}. So far, {first}."
        )
        return Verdict(sentence, "", [], ranking)
    method = _method(count, units, pairs, look)
    if compared > len(ranking):
        method += f" The correction counts all {compared} configurations that have been seen."
    found = Verdict("", method, _differences(samples, units, level, pairs), ranking)
    return found._replace(sentence=_sentence(found, first, leaders))


def level_at(look: int) -> float:
    """The levels of all later looks, 1/2, 1/6, 1/12 ... of their allowance, add up to it."""
    if not isinstance(look, int) or look < 1:
        raise OptionError(f"look is {look!r}; expected a whole number, 1 or more.")
    return ALPHA if look == 1 else _LATER_LOOKS / (look * (look - 1))


def fewest_units(units: str, pairs: int, level: float) -> int:
    """With fewer, not even a configuration that always wins would be found better."""

    def orderings(count: int) -> int:
        return math.comb(2 * count, count) if units == "seeds" else 2**count

    return next(count for count in itertools.count(2) if 2 * pairs / orderings(count) <= level)


def holm(p_values: NDArray[np.float64], tests: int = 0) -> NDArray[np.float64]:
    """Of so many ``tests``, those whose p-value is not given are taken to have found nothing."""
    order = np.argsort(p_values, kind="stable")
    corrected = np.empty(p_values.size)
    corrected[order] = np.maximum.accumulate(
        p_values[order] * (max(tests, order.size) - np.arange(order.size))
    )
    return np.minimum(corrected, 1)


def quoted(name: str) -> str:
    """A name such as "No crossover" must not read as part of the sentence."""
    return f"“{name}”"


def _differences(samples: pd.DataFrame, units: str, level: float, family: int) -> list[Difference]:
    test = rank_sum if units == "seeds" else lambda one, other: signed_rank(one - other)
    columns = {str(name): values.to_numpy(float) for name, values in samples.items()}
    pairs = list(itertools.combinations(columns, 2))
    tests = [test(columns[one], columns[other]) for one, other in pairs]
    corrected = holm(np.array([p for p, _ in tests]), family)
    return [
        Difference(one, other, float(p)) if lean < 0 else Difference(other, one, float(p))
        for (one, other), (_, lean), p in zip(pairs, tests, corrected, strict=True)
        if p <= level
    ]


def _too_easy(units: str) -> str:
    which = "this instance is" if units == "seeds" else "these instances are"
    return (
        f"No clear difference can show, as {which} too easy for this budget: every run ends with "
        "no gap. Use a smaller budget or more items."
    )


def _method(count: int, units: str, pairs: int, look: int) -> str:
    test = "Mann–Whitney tests" if units == "seeds" else "Wilcoxon signed-rank tests"
    method = (
        f"{test} over {count:,} {units}, at the {100 * level_at(look):.2g} % level, "
        f"with Holm's correction for {counted(pairs, 'pair')}."
    )
    if look > 1:
        method += (
            f" This is look {look} at these runs. Each further test is "
            f"another chance of a false difference, so the level is below {100 * ALPHA:g} %."
        )
    return method


def _sentence(found: Verdict, first: str, leaders: Sequence[str]) -> str:
    names, differences = found.ranking, found.differences
    if not differences:
        between = "the two" if len(names) == 2 else f"the {len(names)} configurations"
        link = "and" if len(leaders) > 1 else "but"
        return f"{first}, {link} there is no clear difference between {between}."
    if len(leaders) > 1:
        return f"{first}. {_beyond_the_level(differences, leaders)}"
    # Ranks weigh the usual run and a mean weighs the rare bad one, so the two can disagree.
    if upset := [each for each in differences if each.worse == found.winner]:
        better = named([each.better for each in upset], "and")
        return f"{first}, but it more often does worse than {better} ({_certainty(upset)})."
    wins = [each for each in differences if each.better == found.winner]
    if not wins:
        return f"{first}, but it is not clearly better than any other. {_clearest(differences)}"
    ties = found.ties
    beaten = named([name for name in names[1:] if name not in ties], "and")
    if not ties and len(wins) > _MOST_NAMES:
        beaten = f"all {beaten}"
    rest = f", with no clear difference from {named(ties, 'or', 'the other {}')}" if ties else ""
    return f"{first}. It does better than {beaten} ({_certainty(wins)}){rest}."


def _beyond_the_level(differences: list[Difference], leaders: Sequence[str]) -> str:
    """What holds for all leaders alike, or else the clearest difference."""
    wins = [each for each in differences if each.better in leaders]
    losers = Counter(each.worse for each in wins)
    if beaten := [name for name, count in losers.items() if count == len(leaders)]:
        certainty = _certainty([each for each in wins if each.worse in beaten])
        return f"Each does better than {named(beaten, 'and')} ({certainty})."
    return _clearest(differences)


def _clearest(differences: list[Difference]) -> str:
    found = min(differences, key=lambda each: each.p)
    return f"{quoted(found.better)} does better than {quoted(found.worse)} ({_certainty([found])})."


def _certainty(differences: list[Difference]) -> str:
    p = max(each.p for each in differences)
    return "p < 0.001" if p < 0.001 else f"p ≤ {math.ceil(1000 * p) / 1000:g}"


def named(names: Sequence[str], joint: str, many: str = "{} others") -> str:
    few = len(names) <= _MOST_NAMES
    return listed(list(map(quoted, names)), joint) if few else many.format(len(names))

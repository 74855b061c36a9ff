"""What a tune found, and whether the confirmation bears it out."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from nqea.experiments.judge.intervals import gain_interval
from nqea.experiments.judge.rank_tests import signed_rank
from nqea.experiments.judge.statistics import evidence
from nqea.experiments.judge.verdict import ALPHA
from nqea.experiments.plan.configuration import OptionValues
from nqea.experiments.tuning import effects
from nqea.words import counted, percent

BASELINE, CANDIDATE = "Baseline", "Best found"
FEWEST_PAIRS = 8  # with fewer, hardly any gain could show
_MORE_TIME = "Allow more time, or use fewer iterations or instances."


@dataclass(frozen=True, repr=False, eq=False)
class Tuning:
    """The answer of ``tune``. Printing it gives the sentence and the notes."""

    sentence: str
    notes: list[str]  # what the sentence rests on, and how far it holds
    options: OptionValues  # for ``solve``: the best found if it won, and else the baseline
    improved: bool
    gain: float  # the baseline's mean gap minus the best found's, in percentage points
    interval: tuple[float, float]  # of the gain, at 95 %; NaN if too few runs confirmed it
    importance: dict[str, float]
    trials: pd.DataFrame  # one row for each setting that the search tried
    runs: pd.DataFrame  # those of the confirmation, as ``compare`` returns them

    def __repr__(self) -> str:
        return "\n".join([self.sentence, *self.notes])


def answer(
    baseline: OptionValues,
    candidate: OptionValues,
    trials: pd.DataFrame,
    runs: pd.DataFrame | None,
    held_out: bool,
) -> Tuning:
    """Judge the confirmation's ``runs``, once. Runs pair up by their instance and seed."""
    runs = pd.DataFrame() if runs is None else runs
    gaps = _paired_gaps(runs)
    gain = low = high = math.nan
    if len(gaps) < FEWEST_PAIRS:
        sentence = "Keep the baseline for now: the time ran out before anything was confirmed."
        notes = [f"The search tried {counted(len(trials), 'setting')}. {_MORE_TIME}"]
    else:
        gains = (gaps[BASELINE] - gaps[CANDIDATE]).to_numpy()
        gain = float(gains.mean())
        low, high = gain_interval(gaps[BASELINE].to_numpy(), gaps[CANDIDATE].to_numpy())
        sentence = _sentence(candidate, gaps, gain, low, high)
        notes = _notes(trials, runs, held_out, low > 0)
        p, lean = signed_rank(gains)
        if low <= 0 < min(gain, lean) and p <= ALPHA:
            notes.append(
                f"The best setting did better in {(gains > 0).sum():,} of the {len(gains):,} pairs "
                "of runs, but a rare bad run could undo that gain. More time may confirm it."
            )
    options = baseline | candidate if low > 0 else dict(baseline)
    shares = effects.importance(trials)
    return Tuning(sentence, notes, options, low > 0, gain, (low, high), shares, trials, runs)


def in_words(setting: OptionValues | pd.Series) -> str:
    shares = 100 * np.atleast_1d(setting["no1_share"])
    share = f"of {shares[0]:.3g} %"
    if np.ptp(shares):
        share = f"staged from {shares[0]:.3g} to {shares[-1]:.3g} %"
    return f"an NO1 share {share} and a learning rate of {setting['learning_rate'] / math.pi:.3g}π"


def _paired_gaps(runs: pd.DataFrame) -> pd.DataFrame:
    if runs.empty:
        return runs
    gaps = runs.pivot_table("gap_percent", ["instance", "seed"], "configuration")
    return gaps.reindex(columns=[BASELINE, CANDIDATE]).dropna()


def _sentence(
    candidate: OptionValues, gaps: pd.DataFrame, mean: float, low: float, high: float
) -> str:
    before, after = (percent(gaps[name].mean()) for name in (BASELINE, CANDIDATE))
    gain, least, most = (f"{each:.2g}" for each in (mean, low, high))
    if len({gain, least, most}) < 3:
        gain, least, most = (f"{each:.3g}" for each in (mean, low, high))
    interval = f"{gain} percentage points (95 % interval {least} to {most})"
    if low > 0:
        return (
            f"Use {in_words(candidate)}: the mean gap falls from {before} to {after}, "
            f"a gain of {interval}."
        )
    if not gaps[BASELINE].any():
        return (
            "Nothing beat the baseline, whose every run ends with no gap. The problem is too easy "
            "to tune on: use fewer iterations or larger instances."
        )
    return (
        f"Nothing clearly beat the baseline, so keep it. Its mean gap is {before}, and the best "
        f"setting found has {after}, a gain of {interval}."
    )


def _notes(trials: pd.DataFrame, runs: pd.DataFrame, held_out: bool, improved: bool) -> list[str]:
    count, seeds = runs["instance"].nunique(), counted(runs["seed"].nunique(), "new seed")
    where = "the same instance" if count == 1 else f"the same {count} instances"
    if held_out:
        where = f"{counted(count, 'instance')} that it never saw"
    notes = [
        f"The search tried {counted(len(trials), 'setting')}. Its best then met the baseline "
        f"with {seeds} on {where}."
    ]
    if len(trials) < effects.FEWEST_TRIALS:
        notes.append(f"So short a search may have missed better settings. {_MORE_TIME}")
    if improved and count == 1:
        notes.append("The answer holds for this instance, and may not for others.")
    elif improved:
        means = evidence(runs, runs["gap_percent"]).round(12)
        notes.append(_reach((means[BASELINE] - means[CANDIDATE]).to_numpy(), held_out))
    return notes


def _reach(gains: np.ndarray, held_out: bool) -> str:
    """Whether the gain should be expected on other instances. Only held-out ones can say."""
    record = f"It did better on {(gains > 0).sum()} of them and worse on {(gains < 0).sum()}"
    p, lean = signed_rank(gains)
    if held_out and p <= ALPHA and lean > 0:
        return f"{record}, so the gain should carry over to other instances like these."
    return f"{record}. That does not show whether the gain carries over to other instances."

"""What a design can show, said before it runs, and how to widen a sweep that ends at its edge."""

import math
from typing import Any

from scipy import special

from nqea.experiments.judge.verdict import fewest_units, level_at
from nqea.experiments.plan.design import Design
from nqea.solver.schedule import compact
from nqea.words import counted

_POWER = 0.8


def outlook(design: Design, look: int = 1, compared: int = 0) -> tuple[str, bool]:
    """What a verdict on this design could say, and whether it could find any difference at all."""
    configurations, seeds, level = len(design.cells), len(design.seeds), level_at(look)
    instances = len({instance.fingerprint for instance in design.instances})
    if configurations < 2:
        return "A verdict needs two configurations or more.", False
    units, count = ("seeds", seeds) if instances == 1 else ("instances", instances)
    configurations = max(configurations, compared)
    pairs = math.comb(configurations, 2)
    if count < (needed := fewest_units(units, pairs, level)):
        text = (
            f"{counted(count, units[:-1])} cannot tell {configurations} configurations apart: "
            f"that takes at least {needed}"
        )
        if units == "seeds":
            return f"{text}.", False
        alone = fewest_units("seeds", pairs, level)
        each = "Each" if seeds >= alone else f"With {alone} seeds or more, each"
        return f"{text}, however many seeds run. {each} instance gets a verdict of its own.", False
    # Noether's sample sizes (1987), for the rank-sum test and, as a cautious guide, the sign test.
    z = special.ndtri(1 - level / pairs / 2) + special.ndtri(_POWER)
    wins = 50 + 100 * z / math.sqrt((6 if units == "seeds" else 4) * count)
    often = "nearly always" if wins > 95 else f"{wins:.0f} % of the time or more"
    limit = "others" if units == "seeds" else "other kinds of instance"
    scope = "this instance" if units == "seeds" else "instances like these"
    return (
        f"With {count:,} {units}, a difference is likely to show if one configuration beats "
        f"another {often}. "
        f"The verdict will hold for {scope}, and may not for {limit}."
    ), True


def beyond_the_edge(design: Design, winner: str | None) -> dict[str, list[float]]:
    """For a grid whose best cell lies on an edge, the values just past that edge."""
    best = next((cell for cell in design.cells if cell.name == winner), None)
    if best is None or not design.is_grid:
        return {}
    share, rate = compact(best.options["no1_share"]), best.options["learning_rate"]
    shares, rates = design.sweep["no1_share"], design.sweep["learning_rate"]
    steps = () if isinstance(share, tuple) else (-0.2, -0.1, 0.1, 0.2)  # nothing is beyond stages
    new_shares = [share + step for step in steps]
    new_rates = [float(f"{rate / math.pi * factor:.1g}") for factor in (0.1, 1 / 3, 3.3, 10)]
    further = {
        "no1_share": _past(share, shares, [round(min(max(each, 0), 1), 9) for each in new_shares]),
        "learning_rate": _past(rate, rates, [min(each, 0.5) * math.pi for each in new_rates]),
    }
    return {name: values for name, values in further.items() if values}


def _past(best: float, swept: tuple[Any, ...], near: list[float]) -> list[float]:
    fixed = [each for each in swept if not isinstance(each, tuple)]
    low, high = min(fixed, default=0), max(fixed, default=0)
    outside = (each for each in near if each < low == best or each > high == best)
    return sorted(set(outside)) if low < high else []

"""Whether the paper's results hold, in a few sentences, and the notes that go with them."""

from typing import NamedTuple

import pandas as pd

from nqea.instances.table_v import TABLE_V
from nqea.paper.claims import CLAIMED_GAP, near_optimum
from nqea.paper.reproduction import ADDITIONS, FAITHFUL, ITERATIONS, LITERAL, READINGS, STRONG_START
from nqea.solver.options import OPTIONS, PRESET_WORDS
from nqea.words import percent

SOURCE = (
    "Apurva Narayan and C. Patvardhan, “A Novel Quantum Evolutionary Algorithm for Quadratic "
    "Knapsack Problem”"
)
WHAT_WAS_RUN = {
    name: PRESET_WORDS[options["preset"]].line for name, options in (READINGS | ADDITIONS).items()
} | {STRONG_START: "The same, starting from the marginal greedy, which counts pairs."}
NOTES = {
    "Our choices": (
        f"The paper gives no run length. {ITERATIONS:,} iterations of "
        f"{OPTIONS['trials'].default} trials are our choice."
    ),
    "One qubit string": (
        "The paper names three, p, ep and rp. Its steps 9 and 10 make the last two afresh from p, "
        "so we fold them into p."
    ),
    "The greedy column": (
        "The paper's own greedy rule does not give it, nor does any other that we tried. We "
        "only quote it."
    ),
    "50 items": (
        "The paper prints 88,252, one more than this instance's optimum. It is a misprint, or "
        "another instance."
    ),
    "350 items": (
        "The paper gives no generator settings. A search recovered the other six instances, but "
        "not this one."
    ),
}


class Answer(NamedTuple):
    in_short: str
    faithful: str
    as_printed: str


def answer(table: pd.DataFrame) -> Answer:
    """From the runs of every reading on Table V's instances."""
    runs = table[table["configuration"] == FAITHFUL]
    printed = {row.items: min(row.printed_nqea, row.optimum) for row in TABLE_V}
    reached = int((runs["profit"] >= runs["items"].map(printed)).sum())
    within = int((runs["gap_percent"] < CLAIMED_GAP).sum())
    means = table.groupby("configuration")["gap_percent"].mean()
    printed_greedy = max(100 * (1 - row.printed_greedy / row.optimum) for row in TABLE_V)
    if near_optimum(table, FAITHFUL).standing == "Does not hold":
        in_short = "No."
    else:
        in_short = "Yes." if reached == len(runs) else "In part."
    return Answer(
        in_short,
        f"With a repair that counts pairs and refills, {within} of {len(runs)} runs on the paper's "
        f"instances end within the claimed {CLAIMED_GAP:g} % of the optimum, and {reached} reach "
        "the paper's own profit.",
        f"As printed, NQEA ends {percent(means[LITERAL])} below the optimum on average, but "
        f"only {percent(means[STRONG_START])} if it starts from the marginal greedy. The authors "
        "had a stronger start still: the greedy column of their Table V is within "
        f"{percent(printed_greedy)} of the optimum.",
    )

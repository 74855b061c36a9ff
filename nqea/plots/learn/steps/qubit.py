"""One qubit, and observing it."""

from nqea.plots.learn.blocks import Block, group, lesson


def outline() -> Block:
    throws = [("Observe once", 1), ("10 times", 10), ("1000 times", 1000)]
    return lesson(
        "A qubit is a loaded coin",
        [
            "NQEA does not decide at once whether to pack an item. It stores a *qubit* for it: an "
            "angle θ that sets **P(1) = sin²θ**, the chance of packing that item.",
            "*Observing* the qubit tosses a coin with that chance. A 1 packs the item, and a 0 "
            "leaves it out.",
            "Drag the qubit, then observe it.",
        ],
        group(
            {"kind": "dial", "name": "degrees"},
            {"kind": "tally", "name": "degrees", "throws": throws},
            look="pair",
        ),
        note="No quantum computer is involved. The names are borrowed, the draws are ordinary "
        "random numbers, and observing leaves the qubit as it was. α = cos θ and β = sin θ are "
        "called its *amplitudes*.",
        degrees=60,
    )

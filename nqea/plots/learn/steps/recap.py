"""The whole path on one screen, and where to go from here."""

from nqea.plots.learn.blocks import Block, button, group, lesson, text

_LOOP = {
    "1. Vary": "Copy the qubits, and move the copy with [NO1](no1) to explore or with [NO2](no2) "
    "to stay near the best knapsack.",
    "2. Observe": "Draw one bit from each qubit. A qubit is only the chance of packing its item.",
    "3. Repair": "Drop items until the knapsack fits, and refill it. If it beats the best, cross "
    "the two, and keep the better.",
    "4. Learn": "After ten such trials, **NO3** turns the qubits a little toward the best. Then "
    "begin again.",
}
_FINDINGS = (
    "**The learning rate can be too low or too high.** Slow qubits keep their first mistakes, and "
    "fast ones lock in new ones.",
    "**The best NO1 share depends on the instance.** Some reward exploring, and some exploiting.",
    "**Repair and the refill do much of the work**, and a good start does too.",
    "**A strong operator can hide a weak one.** To find out whether a part matters, switch off "
    "that part alone.",
    "**NQEA can be improved.** Our variant, which learns from many good knapsacks, ended closer "
    "to the optimum.",
    "**“Quantum-inspired” does not mean better.** The qubits are chances, and nothing more. In "
    "the race, PBIL and a plain genetic algorithm both beat NQEA.",
)


def outline() -> Block:
    return lesson(
        "What you have seen",
        [
            "NQEA keeps one qubit for each item and one best knapsack, and repeats four things.",
            "The experiments ran on one or two instances each, so they show what can happen, and "
            "not what always does.",
            "Now try other settings, and see whether the findings hold there.",
        ],
        group(
            *(group(text(name, "title"), text(what)) for name, what in _LOOP.items()), look="cards"
        ),
        text("What the experiments showed", "title"),
        group(*map(text, _FINDINGS), look="list"),
        group(
            button("Steer a run yourself", "primary", open={"page": "run"}),
            button("See whether the paper's results hold", open={"page": "paper"}),
            look="row",
        ),
    )

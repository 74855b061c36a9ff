"""Ready-made sets of configurations."""

import math

from nqea.experiments.plan.configuration import OptionValues
from nqea.running.algorithms import ALGORITHMS, NQEA
from nqea.solver.options import OPTIONS, PRESET_WORDS, TABLE_III
from nqea.solver.settings import Settings, resolve

FIG_3: dict[str, OptionValues] = {
    **{f"NO1 {100 * share:.0f} %": {"no1_share": share} for share in TABLE_III},
    "Staged": {},
}
SCHEDULES: dict[str, OptionValues] = {
    "NO1 falling (Table III)": {"no1_share": TABLE_III},
    "NO1 rising": {"no1_share": TABLE_III[::-1]},
    **{f"NO1 {percent} %": {"no1_share": percent / 100} for percent in (10, 50, 90)},
}
RIVALS: dict[str, OptionValues] = {
    "NQEA": {},
    **{rival.label: {"algorithm": name} for name, rival in ALGORITHMS.items() if name != NQEA},
    # A fair coin leaves half of the items out, and repair does far better from a fuller knapsack.
    "Random, nearly full": {"algorithm": "random", "chance": 0.95},
}
NEVER = int(OPTIONS["patience"].high)
# These are of `paper`, which has no restarts. For any other preset, use ablations_of.
ABLATIONS: dict[str, OptionValues] = {
    "NQEA": {},
    "No NO1": {"no1_share": 0.0},
    "No NO2": {"no1_share": 1.0},
    "No NO3": {"learning_rate": 0.0},
    "No step 12": {"step12": "off"},
    "No crossover": {"crossover": "never"},
    "Diagonal repair": {"repair": "diagonal"},
    "Qubits frozen": {"learning_rate": 0.0, "step12": "off"},
    "No refill": {"refill": False},
}
SETS = {"fig3": FIG_3, "rivals": RIVALS, "ablations": ABLATIONS, "schedules": SCHEDULES}
_ABLATION_NAMES = {
    "NQEA": "Nothing left out",
    "No NO1": "Only NO2 trials",
    "No NO2": "Only NO1 trials",
}
_RIVAL_PRESETS = ("faithful", "paper", "elite")

SWEEP = {
    "no1_share": (0.0, 0.1, 0.3, 0.5, 0.7, 0.9, 1.0),
    "learning_rate": tuple(turns * math.pi for turns in (0, 0.0003, 0.001, 0.003, 0.01, 0.03)),
}


def under(preset: str, configurations: dict[str, OptionValues]) -> dict[str, OptionValues]:
    return {name: {"preset": preset} | options for name, options in configurations.items()}


def ablations_of(preset: str) -> dict[str, OptionValues]:
    """As the app words them. Each changes one thing, and none leaves this preset as it is."""
    listed = ABLATIONS | {"Qubits frozen": {"learning": False}}
    whole = resolve(preset)
    if whole.elite_size or whole.local_search:
        # A rate of 0 would take the restarts away too, and frozen qubits here lack NO3 alone.
        del listed["No NO3"]
        listed["No restarts"] = {"patience": NEVER}
    distinct: dict[Settings, tuple[str, OptionValues]] = {}
    for name, options in under(preset, listed).items():
        worded = _ABLATION_NAMES.get(name, name.replace("No ", "Without "))
        distinct.setdefault(resolve(**options), (worded, options))
    return dict(distinct.values())


def rivals_and_presets() -> dict[str, OptionValues]:
    """The app's rivals: three presets of NQEA, and every other algorithm."""
    presets = {f"NQEA: {PRESET_WORDS[name].label}": {"preset": name} for name in _RIVAL_PRESETS}
    return presets | {name: options for name, options in RIVALS.items() if options}

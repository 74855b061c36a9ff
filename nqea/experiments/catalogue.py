"""Ready-made sets of configurations."""

import math

from nqea.experiments.algorithms import ALGORITHMS, NQEA
from nqea.experiments.configuration import OptionValues
from nqea.solver.options import TABLE_III

FIG_3: dict[str, OptionValues] = {
    **{f"NO1 {100 * share:.0f} %": {"no1_share": share} for share in TABLE_III},
    "Staged": {},
}
RIVALS: dict[str, OptionValues] = {
    "NQEA": {},
    **{rival.label: {"algorithm": name} for name, rival in ALGORITHMS.items() if name != NQEA},
    # A fair coin leaves half of the items out, and repair does far better from a fuller knapsack.
    "Random, nearly full": {"algorithm": "random", "chance": 0.95},
}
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
SETS = {"fig3": FIG_3, "rivals": RIVALS, "ablations": ABLATIONS}

SWEEP = {
    "no1_share": (0.0, 0.1, 0.3, 0.5, 0.7, 0.9, 1.0),
    "learning_rate": tuple(turns * math.pi for turns in (0, 0.0003, 0.001, 0.003, 0.01, 0.03)),
}

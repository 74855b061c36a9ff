"""Every option of a run, declared once. Validation, flags and widgets follow from this table."""

import math
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Any, Literal, NamedTuple

from nqea.errors import OptionError
from nqea.solver.own_code import check_call

NQEA = "nqea"  # its name among the algorithms
STAGES, MOST_STAGES = 5, 100  # of the paper's schedule, and of any
TABLE_III = (0.9, 0.7, 0.5, 0.3, 0.1)

# A preset is only a set of option values; those of `paper` are the defaults below.
PRESETS: dict[str, dict[str, Any]] = {
    "literal": {"repair": "diagonal", "refill": False, "crossover": "new_best"},
    "faithful": {"crossover": "new_best", "step12": "settled"},
    "paper": {},
    "elite": {
        "elite_size": 200,
        "patience": 120,
        "no1_share": (0.1,) * STAGES,
        "learning_rate": 0.02 * math.pi,
        "crossover": "never",
        "step12": "off",
        "stop_when_settled": False,
    },
    "hybrid": {
        "local_search": True,
        "start": "cut",
        "no1_share": (0.8,) * STAGES,
        "learning_rate": 0.02 * math.pi,
        "crossover": "never",
        "step12": "off",
        "stop_when_settled": False,
    },
}
APP_PRESET = "faithful"  # the app opens on it; anywhere else, a left-out preset is `paper`


class PresetWords(NamedTuple):
    label: str
    line: str


PRESET_WORDS = {
    "literal": PresetWords(
        "As printed", "The paper's pseudo-code. Its repair ignores what pairs of items earn."
    ),
    "faithful": PresetWords(
        "Pair-aware repair", "The paper, with a repair that counts pairs and then refills."
    ),
    "paper": PresetWords(
        "Extra crossover", "Every trial is crossed with the best, so the qubits matter little."
    ),
    "elite": PresetWords(
        "Learning from the best", "The qubits learn from many good solutions, not from one."
    ),
    "hybrid": PresetWords(
        "With local search", "Tabu search improves every trial, and does nearly all the work."
    ),
}


@dataclass(frozen=True)
class Option:
    name: str
    label: str
    kind: Literal["choice", "switch", "whole", "number", "angle", "shares"]
    default: Any
    help: str
    low: float = 0
    high: float = math.inf
    choices: tuple[str, ...] = ()
    live: bool = True  # may change between iterations
    reading: bool = False  # a way to read the paper, which presets choose
    scheduled: bool = False  # also takes a list of equal stages, or a function

    def checked(self, value: Any) -> Any:
        """The value in the form that settings hold, or an OptionError."""
        if hasattr(value, "tolist"):  # NumPy scalars and arrays
            value = value.tolist()
        if self.scheduled:
            return self._checked_schedule(value)
        match self.kind:
            case "choice" if value in self.choices:
                return value
            case "switch" if isinstance(value, bool):
                return value
            case "whole" if self.allows(value) and value == int(value):
                return int(value)
            case "number" | "angle" if self.allows(value):
                return value if self.kind == "number" and isinstance(value, int) else float(value)
        raise OptionError(f"{self.name} is {value!r}; expected {self.expected}.")

    @property
    def expected(self) -> str:
        stages = f", or a list of up to {MOST_STAGES} (one a stage)"
        return self.expected_value + stages * self.scheduled

    @property
    def expected_value(self) -> str:
        match self.kind:
            case "choice":
                return f"one of {', '.join(self.choices)}"
            case "switch":
                return "true or false"
            case "whole":
                return f"a whole number from {self.low:,} to {self.high:,}"
            case "angle":
                return f"an angle from 0 to {self.high / math.pi:g}π ({self.high:.4f} radians)"
            case "shares":
                return "a share from 0 to 1"
        if self.high < math.inf:
            return f"a number from {self.low:g} to {self.high:g}"
        return f"a number, {self.low:g} or more"

    def _checked_schedule(self, value: Any) -> Any:
        """However it was given, a fixed share is held as five stages, and a fixed angle as one."""
        if callable(value):
            check_call(value, self.name, ("state",), {})
            return value
        stages = value if isinstance(value, list | tuple) else [value]
        fault = "" if 0 < len(stages) <= MOST_STAGES else f"has {len(stages):,} stages"
        for number, stage in enumerate(stages, 1):
            if not fault and not self.allows(stage):
                fault = f"is {stage!r}" + f" in stage {number}" * (stages is value)
        if fault:
            raise OptionError(f"{self.name} {fault}; expected {self.expected}.")
        if len(set(stages)) > 1:
            return tuple(map(float, stages))
        return (float(stages[0]),) * STAGES if self.kind == "shares" else float(stages[0])

    def allows(self, value: Any) -> bool:
        """Whether this is one number within the range."""
        if isinstance(value, bool) or not isinstance(value, Real):
            return False
        number = int(value) if isinstance(value, Integral) else float(value)
        return self.low <= number <= self.high and number != math.inf


_DECLARED = (
    Option(
        "preset",
        "Preset",
        "choice",
        "paper",
        " ".join(f"{name}: {words.line}" for name, words in PRESET_WORDS.items()),
        choices=tuple(PRESETS),
        live=False,
    ),
    Option(
        "no1_share",
        "NO1 share",
        "shares",
        TABLE_III,
        "The share of trials that explore (NO1); the others exploit the best solution (NO2).",
        high=1,
        scheduled=True,
    ),
    Option(
        "learning_rate",
        "Learning rate",
        "angle",
        0.001 * math.pi,
        "How far a qubit turns toward better solutions in one iteration (the operator NO3). "
        "At 0, only step 12 can still move it, and elite and hybrid do not restart.",
        high=math.pi / 2,
        scheduled=True,
    ),
    Option(
        "iterations",
        "Iterations",
        "whole",
        1000,
        "The most iterations to run. A schedule's stages share them equally.",
        high=10**9,
    ),
    Option(
        "trials",
        "Trials",
        "whole",
        10,
        "Neighbours of the qubit string that NO1 and NO2 try in each iteration.",
        low=1,
        high=1000,
    ),
    Option(
        "seed",
        "Seed",
        "whole",
        0,
        "The same seed and settings always give the same run.",
        high=2**53 - 1,  # the most that a browser or a JSON reader holds exactly
        live=False,
    ),
    Option(
        "time_limit",
        "Time limit",
        "number",
        None,
        "Seconds of search. With no iteration count, the run uses all of them.",
    ),
    Option("target", "Target", "number", None, "Stop as soon as this profit is reached."),
    Option(
        "start",
        "Greedy start",
        "choice",
        "diagonal",
        "The first best solution: greedy by own profit (diagonal), counting pairs (marginal), "
        "or, on sparse instances, also valuing whole clusters by a minimum cut (cut).",
        choices=("diagonal", "marginal", "cut"),
        live=False,
        reading=True,
    ),
    Option(
        "repair",
        "Repair",
        "choice",
        "marginal",
        "Repair drops the items that earn least for their weight. marginal counts what an item "
        "earns in pairs too, and diagonal only its own profit.",
        choices=("marginal", "diagonal"),
        reading=True,
    ),
    Option(
        "refill",
        "Refill",
        "switch",
        True,
        "After repair, add the best-ranked items that still fit.",
        reading=True,
    ),
    Option(
        "crossover",
        "Crossover",
        "choice",
        "always",
        "When a trial's solution is crossed with the best: always, if it is a new best, or never.",
        choices=("always", "new_best", "never"),
        reading=True,
    ),
    Option(
        "step12",
        "Step 12",
        "choice",
        "new_best",
        "Step 12 makes a qubit more certain where a kept NO1 string and a kept NO2 string agree "
        "with it. settled: each operator's last string to find a new best is kept, and counts only "
        "where it has settled. new_best: the same strings count wherever they lean that way. "
        "iteration: each operator's best string of the iteration is kept. off: no step 12.",
        choices=("settled", "new_best", "iteration", "off"),
        reading=True,
    ),
    Option(
        "stop_when_settled",
        "Stop when settled",
        "switch",
        True,
        "Stop once over 98 % of the qubits have P(1) below 0.02 or above 0.98.",
        reading=True,
    ),
    Option(
        "local_search",
        "Local search",
        "switch",
        False,
        "Improve every trial by tabu search, let NO1 move groups of linked items, "
        "and reopen the qubits when the search stalls. Not in the paper.",
        live=False,
        reading=True,
    ),
    Option(
        "elite_size",
        "Elite size",
        "whole",
        0,
        "The qubits learn from this many of the best distinct solutions. With 0, they learn from "
        "the best alone, as in the paper. Local search has its own way to learn, and ignores this.",
        high=2000,
        live=False,
        reading=True,
    ),
    Option(
        "patience",
        "Patience",
        "whole",
        30,
        "With an elite or local search, the qubits start afresh after this many iterations "
        "without a gain.",
        low=1,
        high=10**9,
        reading=True,
    ),
    Option(
        "learning",
        "Learning",
        "switch",
        True,
        "When this is off, neither NO3 nor step 12 turns the qubits, and all else stays. A "
        "learning rate of 0 is not the same: it leaves step 12 on, and switches the restarts off.",
        reading=True,
    ),
)
OPTIONS = {option.name: option for option in _DECLARED}

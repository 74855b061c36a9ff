"""The Learn page's guided experiments. The tests hold each explanation against many seeds."""

import math
from typing import NamedTuple

from nqea.experiments.configuration import OptionValues

SAMPLE = "table-v-100"
SEEDS = 20
_HIGH_RATE = 0.2 * math.pi


class Lesson(NamedTuple):
    question: str
    predictions: tuple[str, ...]
    answer: int
    explanation: str
    configurations: dict[str, OptionValues]
    to_watch: str  # the configuration to open on Run


LESSONS = {
    "No exploration": Lesson(
        "Give every trial to NO2, so that the search only ever looks near its best solution. "
        "What happens to the final profit?",
        ("It rises: no trial is wasted", "It stays about the same", "It falls"),
        2,
        "Without NO1 the mean gap more than doubles. NO2 moves every qubit toward the best "
        "solution, so its trials mostly rediscover it, and a poor early choice is seldom undone. "
        "The other extreme does no harm here: with NO1 alone, crossover still exploits the best.",
        {"NO1 and NO2": {}, "NO2 alone": {"no1_share": 0.0}, "NO1 alone": {"no1_share": 1.0}},
        "NO2 alone",
    ),
    "Too high a learning rate": Lesson(
        "Raise the learning rate 200-fold, to 0.2π, so that a qubit crosses from one pole to the "
        "other in three turns. When does that do harm?",
        ("Always", "Only when nothing explores", "Never"),
        1,
        "At 0.2π the qubits lock onto the best solution within a few iterations. With NO2 alone "
        "that is premature convergence, and the mean gap more than doubles. But NO1 throws even a "
        "locked qubit back toward the other pole, so with NO1 the high rate does no harm here.",
        {
            "Both, 0.001π": {},
            "Both, 0.2π": {"learning_rate": _HIGH_RATE},
            "NO2 alone, 0.001π": {"no1_share": 0.0},
            "NO2 alone, 0.2π": {"no1_share": 0.0, "learning_rate": _HIGH_RATE},
        },
        "NO2 alone, 0.2π",
    ),
    "The pseudo-code as printed": Lesson(
        "Follow the paper to the letter: repair by an item's own profit, and cross only a solution "
        "that is already a new best. The paper reports gaps under 1 %. What do we get?",
        ("Under 1 %", "1 % to 5 %", "Over 5 %"),
        2,
        "As printed, runs end over 10 % from the optimum on average. Most of the profit lies in "
        "pairs, which that repair ignores, and its crossover hardly ever fires. Either fix alone "
        "helps but leaves over 5 %. With both, and a refill after repair, every run is within 1 %.",
        {
            "As printed": {"preset": "literal"},
            "+ repair counts pairs": {"preset": "literal", "repair": "marginal"},
            "+ cross every trial": {"preset": "literal", "crossover": "always"},
            "Both, and refill": {},
        },
        "As printed",
    ),
    "Qubits against random sampling": Lesson(
        "Take the qubits away: draw each bit by a fixed coin, repair as before, and keep the best "
        "of equally many solutions. Can that match NQEA?",
        ("No, with no coin", "Yes, with a fair coin", "Yes, with the right loaded coin"),
        2,
        "A fair coin ends over ten times further from the optimum than NQEA. But one that packs "
        "95 % of the items comes about as close as NQEA: repair then starts from a nearly full "
        "knapsack, like the marginal greedy. Repair does much of this algorithm's work.",
        {
            "NQEA": {},
            "Fair coin": {"algorithm": "random"},
            "95 % coin": {"algorithm": "random", "chance": 0.95},
        },
        "NQEA",
    ),
}

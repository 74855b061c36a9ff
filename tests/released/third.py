"""What a user's program sees of the third release, through the public interface alone.

`third_files/` was written by commit a238ed3, and its `expected.json` holds what these functions
gave there. Its `sheets/` are model-written, in layouts that are not our own, and that commit read
each of them rightly with no question. Nothing in that folder may be written again.
"""

import json
import math
from pathlib import Path

import numpy as np

import nqea
from tests.released.contents import as_json, digest

FILES = Path(__file__).with_name("third_files")


def expected(part):
    return json.loads((FILES / "expected.json").read_text(encoding="utf-8"))[part]


def course(result):
    columns = ("iteration", "best_profit", "best_weight", "evaluations")
    chances = None if result.probabilities is None else digest(result.probabilities)
    ending = [result.profit, result.evaluations, result.stop_reason, digest(result.selected)]
    named = [result.algorithm, result.operators]
    return as_json([*ending, *named, [digest(result.history[name]) for name in columns], chances])


def seeded_run(recipe, options):
    return course(nqea.solve(nqea.from_recipe(recipe), **options))


def shown_search(problem, rng, step=0.05):
    chances = np.full(problem.size, 0.5)
    while True:
        problem.show(chances)
        bits, _ = problem.evaluate(rng.random(problem.size) < chances)
        chances += step * (bits - chances)


OPERATORS = {
    "observe": lambda angles, rng: rng.random(angles.size) < np.sin(angles) ** 2,
    "no1": lambda angles, rng: nqea.no1(nqea.no1(angles, rng), rng),
    "no2": lambda angles, best, rng: angles + rng.random() * (best * math.pi / 2 - angles),
    "no3": lambda angles, observed, best, rate: nqea.no3(angles, observed, best, 2 * rate),
}


def own_runs():
    instance, common = nqea.generate(120, 100, 50, 1), {"seed": 5, "iterations": 12}
    runs = {"function": nqea.solve(instance, algorithm=shown_search, step=0.1, **common)}
    for name, operator in OPERATORS.items():
        runs[name] = nqea.solve(instance, "faithful", operators={name: operator}, **common)
    runs["elite"] = nqea.solve(instance, "elite", operators={"no2": OPERATORS["no2"]}, **common)
    return runs


def problem_in(name, arguments):
    """The problem itself: whichever cells hold a pair's profit, and whatever the notes say."""
    paths = {key: FILES / "sheets" / arguments[key] for key in {"pairs"} & set(arguments)}
    instance = nqea.read_instance(FILES / "sheets" / name, **arguments | paths)
    profits = np.triu(instance.profits) + np.tril(instance.profits, -1).T
    return as_json([instance.weights.tolist(), profits.tolist(), instance.capacity])


def checkpointed(path):
    configurations = {"pbil": {"algorithm": "pbil"}, "qea": {"algorithm": "qea", "patience": 2}}
    configurations["faithful"] = {"preset": "faithful", "no1_share": [1, 0.8, 0.6, 0.4, 0]}
    instance = nqea.generate(60, 100, 50, 1)
    return nqea.compare(instance, configurations, seeds=2, iterations=5, checkpoint=path)

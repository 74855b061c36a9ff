"""What a user's program sees of the second release, through the public interface alone.

`second_files/` was written by commit e64283c, and its `expected.json` holds what these functions
gave there. Nothing in that folder may be written again.
"""

import json
import zipfile
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd

import nqea
from tests.released.contents import as_json, digest

FILES = Path(__file__).with_name("second_files")
_COURSE = ("iteration", "best_profit", "current_profit", "evaluations", "settled_share")


def expected(part):
    return json.loads((FILES / "expected.json").read_text(encoding="utf-8"))[part]


def seeded_run(recipe, options):
    result = nqea.solve(nqea.from_recipe(recipe), **options)
    course = {name: digest(result.history[name]) for name in _COURSE}
    ending = [result.profit, result.evaluations, result.stop_reason, digest(result.selected)]
    return as_json([*ending, course, digest(result.probabilities)])


def own_algorithm(problem, rng, learning_rate=0.02):
    """It uses all that a function is given, and all four operators."""
    assert problem.profits.shape == (problem.size, problem.size)
    best = problem.evaluate(np.cumsum(problem.weights) <= problem.capacity)
    angles = np.full(problem.size, np.pi / 4)
    while problem.evaluations < problem.budget - 7:
        explore = rng.random() > problem.progress
        neighbour = nqea.no1(angles, rng) if explore else nqea.no2(angles, best[0], rng)
        trial = problem.evaluate(nqea.observe(neighbour, rng))
        angles = nqea.no3(angles, trial, best, learning_rate)
        best = max(best, trial, key=lambda solution: solution[1])


def own_runs():
    mine = {"mine": {"algorithm": own_algorithm, "learning_rate": 0.05}}
    runs = nqea.compare(nqea.generate(120, 100, 50, 1), mine, seeds=[3, 4], iterations=10)
    columns = ["profit", "weight", "evaluations", "stop_reason", "improvements"]
    return as_json(runs[columns].to_numpy().tolist())


def set_of_runs(name):
    runs = nqea.compare(nqea.generate(120, 100, 50, 1), name, seeds=[3], iterations=10)
    return dict(zip(runs["configuration"], runs["profit"].tolist(), strict=True))


@cache
def table():
    """The runs of the saved experiment, as the app exported them."""
    return pd.read_csv(FILES / "experiment.csv")


def summary():
    """Without the ends of the interval, whose method is not part of the interface."""
    rows = nqea.summary(table()).drop(columns=["low", "high"]).round(9)
    return json.loads(rows.reset_index().to_json(orient="columns"))


def verdict(measure, look):
    judged = nqea.verdict(table(), measure, look=look)
    differences = [[each.better, each.worse, round(each.p, 9)] for each in judged.differences]
    return [judged.winner, judged.ties, differences, bool(judged.sentence), bool(judged.method)]


def ioh_contents(folder):
    nqea.write_ioh(table(), folder / "runs.zip")
    with zipfile.ZipFile(folder / "runs.zip") as archive:
        return {
            name: digest(np.frombuffer(archive.read(name), np.uint8))
            for name in archive.namelist()
            if name.endswith(".dat")
        }


def plotted():
    """Each kind of thing that `plot` takes, but for the answer of `tune`."""
    story = nqea.read_instance(FILES.with_name("files") / "map.json")
    grid = {"no1_share": [0.1, 0.9], "learning_rate": [0, 0.01]}
    return {
        "instance": story,
        "result": nqea.solve(story, "faithful", iterations=5),
        "table": table(),
        "sweep": nqea.compare(story, seeds=2, iterations=2, sweep=grid),
    }


def checkpointed(path):
    configurations = {"elite": {"preset": "elite"}, "genetic": {"algorithm": "genetic"}}
    instance = nqea.generate(60, 100, 50, 1)
    return nqea.compare(instance, configurations, seeds=2, iterations=5, checkpoint=path)

"""For which students the graded exercise shows its effect, and how long hand-ins take to check.

python -m benchmarks.exercise
"""

import csv
import gzip
import json
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter

import nqea
from benchmarks.report import check_targets
from nqea.experiments.execute.experiment import Experiment
from nqea.experiments.files import experiment_as_json
from nqea.experiments.plan.design import make_design

NUMBERS, HAND_INS = range(1, 101), 60
RECIPES = {"NO1 0 %": "pisinger-200-50-100-{}-0.3", "NO1 90 %": "clique-150-10-30-{}"}  # by winner
CONFIGURATIONS = {
    name: {"preset": "faithful", "iterations": 1000, "no1_share": share}
    for name, share in zip(RECIPES, (0, 0.9), strict=True)
}


def faults(number: int, folder: Path) -> list[str]:
    """Write this student's hand-in. Returns the recipes on which the effect does not show."""
    instances = [nqea.from_recipe(recipe.format(number)) for recipe in RECIPES.values()]
    experiment = Experiment(make_design(instances, CONFIGURATIONS, 30))
    list(experiment.run())
    (path := folder / f"{number:03}.json").write_bytes(experiment_as_json(experiment))
    runs, missed = nqea.load_experiment(path), []
    for winner, instance in zip(RECIPES, instances, strict=True):
        verdict = nqea.verdict(runs[runs["fingerprint"] == instance.fingerprint])
        if verdict.winner != winner or verdict.ties:
            missed.append(str(instance.recipe))
    return missed


def spoil(paths: list[Path]) -> dict[str, str]:
    """Edit a result, swap the configurations, copy a file and cut one short."""
    edited, swapped, original, copy, cut = paths[:5]
    data = json.loads(edited.read_bytes())
    data["runs"][-1]["profit"] -= 2
    edited.write_text(json.dumps(data))
    data = json.loads(swapped.read_bytes())
    data["runs"] = [run | {"cell": 1 - run["cell"]} for run in data["runs"]]
    swapped.write_text(json.dumps(data))
    copy.write_bytes(gzip.compress(original.read_bytes()))
    cut.write_bytes(cut.read_bytes()[:50_000])
    found = ["differs", "differs", f"reproduces{copy}", f"reproduces{original}", "damaged"]
    return dict(zip(map(str, paths), found, strict=False))


def main() -> None:
    with TemporaryDirectory() as name:
        folder, failing = Path(name), 0
        for number in NUMBERS:
            failing += bool(missed := faults(number, folder))
            while missed:
                print(f"No clear effect on {', '.join(missed)}; trying {(number := number + 100)}.")
                missed = faults(number, folder)
        print(f"The effect shows for {len(NUMBERS) - failing} of {len(NUMBERS)} numbers.")
        paths = sorted(folder.iterdir())[:HAND_INS]
        expected, started = spoil(paths), perf_counter()
        command = [sys.executable, "-m", "nqea", "verify", "--output", str(folder / "rows.csv")]
        subprocess.run([*command, *map(str, paths)], stdout=subprocess.DEVNULL, check=False)
        print(f"Checking {HAND_INS} hand-ins took {perf_counter() - started:.0f} s.")
        rows = csv.DictReader((folder / "rows.csv").read_text("utf-8-sig").splitlines())
        said = {row["file"]: row["status"] + row["same_as"] for row in rows}
    flagged = {file: words for file, words in said.items() if words != "reproduces"}
    check_targets(
        {
            "The effect shows for at least 90 numbers": len(NUMBERS) - failing >= 90,
            "Exactly the spoiled hand-ins are pointed out": flagged == expected,
        }
    )


if __name__ == "__main__":
    main()

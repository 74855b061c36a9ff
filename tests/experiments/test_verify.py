import base64
import csv
import gzip
import json
import re
import sys
from dataclasses import replace
from functools import cache
from itertools import count
from pathlib import Path
from unittest.mock import Mock

import pytest

import nqea
from nqea.cli import main
from nqea.experiments.execute.experiment import Experiment
from nqea.experiments.execute.pool import SHARED
from nqea.experiments.files import experiment_as_json, experiment_from_json
from nqea.experiments.plan.catalogue import FIG_3, ablations_of, rivals_and_presets, under
from nqea.experiments.plan.design import make_design
from nqea.experiments.verify.check import Check
from nqea.experiments.verify.saved_run import SavedRun
from nqea.running.start import start
from nqea.solver.cues import Cue, changes_of
from nqea.solver.rewind import RewindableRun, result_until
from nqea.solver.run_file import to_bytes
from nqea.ui.compare.workspace import MAX_RUNS

RELEASED = Path(__file__).parents[1] / "released"
SAVED = sorted([*RELEASED.glob("*/*.gz"), *RELEASED.glob("*/experiment.json")])
RECIPE = "pisinger-60-100-50-1"
INSTANCE = nqea.from_recipe(RECIPE)
TOO_HIGH = int(INSTANCE.profits.sum()) - 1
TWO = under("faithful", {name: FIG_3[name] for name in ("NO1 10 %", "NO1 90 %")})


def row_of(saved, seconds=600):
    if isinstance(saved, nqea.Result):
        saved = to_bytes(saved)
    check = Check("file", seconds)
    content = saved if isinstance(saved, bytes) else json.dumps(saved).encode()
    list(check.steps(content, SHARED.client()))
    return check.row


def found(saved, seconds=600):
    row = row_of(saved, seconds)
    return f"{row['status']}. {row['finding']}".strip()


def made(instances=INSTANCE, configurations=TWO, seeds=5, **more):
    experiment = Experiment(
        make_design(instances, configurations, seeds, **{"iterations": 9} | more)
    )
    list(experiment.run())
    return experiment


@cache
def _honest(kind):
    if kind == "experiment":
        return experiment_as_json(made())
    run = nqea.Run(INSTANCE, "faithful", iterations=30)
    run.advance(10)
    run.change(no1_share=0.2)
    run.advance(None)
    return gzip.decompress(to_bytes(run.result()))


def honest(kind):
    return json.loads(_honest(kind))


def edited(kind, path, change):
    data = inner = honest(kind)
    *above, last = (int(key) if key.lstrip("-").isdecimal() else key for key in path.split("."))
    for key in above:
        inner = inner[key]
    inner[last] = change(inner[last]) if callable(change) else change
    return data


def more(value):
    return value + 1


def flipped(text):
    table = bytearray(base64.b64decode(text))
    table[201] ^= 1
    return base64.b64encode(table).decode()


def swapped(pair):
    return dict(zip(reversed(pair), pair.values(), strict=True))


@pytest.mark.parametrize("path", SAVED)
def test_the_files_of_every_release_reproduce(path):
    own_code = path.name.startswith(("function", "operator"))
    assert row_of(path.read_bytes())["status"] == ("unchecked" if own_code else "reproduces")


@pytest.mark.parametrize(
    ("kind", "path", "change", "words"),
    [
        ("run", "settings.seed", 1, "in the file"),
        ("run", "settings.iterations", 300, "in the file"),
        ("run", "stop_reason", "settled", "reason to stop is settled"),
        ("run", "stop_reason", None, "reason to stop"),
        ("run", "changes", [], "in the file"),
        ("run", "changes.0.2", 0.5, "Its changes"),
        ("run", "changes", lambda made: [*made, [99, "trials", 10, 3]], "Its changes"),
        ("run", "history.best_profit.3", more, "best_profit in row 3"),
        ("run", "history.entropy.3", 0.5, "entropy in row 3"),
        ("run", "history.no2_gain.30", more, "no2_gain in row 30"),
        ("run", "probabilities", flipped, "probabilities"),
        ("run", "best_chosen", flipped, "best selection"),
        ("run", "trials.distance.7", more, "distance in row 7"),
        ("run", "trials", lambda all: {k: v[:9] + v[10:] for k, v in all.items()}, "The trials'"),
        ("run", "trial_sources", lambda names: [names[1], names[0], *names[2:]], "operators"),
        ("run", "instance.capacity", more, "its recipe"),
        ("run", "recipe", "pisinger-60-100-50-2", "its recipe"),
        ("experiment", "runs.3.profit", more, "“NO1 90 %” with seed 1, “profit”"),
        ("experiment", "runs.3.evaluations", more, "“evaluations”"),
        ("experiment", "runs.3.curve.1.1", more, "curve in row 1"),
        ("experiment", "runs", lambda runs: [r | {"cell": 1 - r["cell"]} for r in runs], "seed 0"),
        ("experiment", "runs", lambda runs: runs[:-1], "saved with 10 runs, and now has 9"),
        ("experiment", "configurations", swapped, "describes the settings of"),
        ("experiment", "configurations", lambda both: dict(reversed(both.items())), "seed 0"),
        ("experiment", "iterations", 10, "seed 0"),
        ("experiment", "recipes.0", "pisinger-60-100-50-2", "its recipe"),
        ("experiment", "instances.0.name", "Table V, 50 items", "has other numbers"),
        ("experiment", "instances.0", lambda it: it | {"best_known": 1}, "a selection earns"),
        ("experiment", "instances.0", lambda it: it | {"best_known": TOO_HIGH}, "no selection"),
    ],
)
def test_an_edit_is_found(kind, path, change, words):
    finding = found(edited(kind, path, change))
    assert finding.startswith("differs")
    assert words in finding


def test_seeds_that_were_picked_afterwards_are_found():
    assert "some were left out" in found(experiment_as_json(made(seeds=[0, 1, 3])))


@pytest.mark.parametrize(
    "recipe",
    [
        *("table-v-20", "hidden-clique", "pisinger-9-4-50-1-0.5", "clique-20-4-30-1"),
        *("subgraph-20-4-30-1", "airports-20-0.25-1", "satellites-20-0.25-1"),
    ],
)
def test_our_names_hold_for_our_numbers_at_any_capacity(recipe):
    ours = nqea.from_recipe(recipe)
    assert found(nqea.solve(ours.with_capacity(3), iterations=1)) == "reproduces."
    other = nqea.Instance(2 * ours.profits, ours.weights, 3, name=ours.name, origin=ours.origin)
    assert "has other numbers" in found(nqea.solve(other, iterations=1))


@pytest.mark.parametrize("names", [FIG_3, ablations_of("elite"), rivals_and_presets()])
def test_the_names_that_the_app_gives_fit_until_they_are_swapped(names):
    saved = json.loads(experiment_as_json(made(configurations=names, seeds=1, iterations=1)))
    assert found(saved) == "reproduces."
    first, second, *others = names
    saved["configurations"] = dict(zip([second, first, *others], names.values(), strict=True))
    assert "describes the settings of" in found(saved)


@pytest.mark.parametrize("algorithm", ["nqea", "qea", "annealing"])
def test_a_long_run_that_was_cut_back_has_a_thinner_record_and_reproduces(algorithm):
    endless = {"stop_when_settled": False} if algorithm == "nqea" else {}
    run = start(nqea.generate(20), algorithm, iterations=9000, **endless)
    run.advance(4501)
    for result in (run.result(), *(result_until(run.result(), at) for at in (0, 5, 301, 2047))):
        assert found(result) == "reproduces."


@pytest.mark.parametrize("preset", ["faithful", "elite", "hybrid"])
def test_rewinds_and_changes_reproduce(preset):
    last = 20 if preset == "hybrid" else 4500
    run = RewindableRun(nqea.generate(20), preset, iterations=last, stop_when_settled=False)
    run.advance(None)
    whole = run.result()
    cues = [Cue(7, "iterations", 3)]  # as the app holds a change that the run has not met yet
    waiting = replace(result_until(whole, 7), changes=tuple(changes_of(whole.settings, cues)))
    run.rewind(0)
    run.change(trials=3)
    run.advance(7)
    run.change(learning_rate=0.1, iterations=12)
    results = [waiting, run.result()]
    run.advance(None)
    run.change(iterations=15)
    run.advance(None)
    assert {found(result) for result in [*results, run.result()]} == {"reproduces."}


def test_another_machines_rounding_and_timings_do_not_count():
    assert found(edited("run", "history.entropy.3", lambda bits: bits + 1e-15)) == "reproduces."
    assert found(edited("experiment", "runs.0.curve.1.2", 5.0)) == "reproduces."


def test_a_stopped_experiment_reproduces_and_says_so_but_an_older_file_cannot_show_that():
    experiment = made()
    experiment.outcomes = dict(sorted(experiment.outcomes.items())[:7])
    saved = json.loads(experiment_as_json(experiment))
    row = row_of(saved)
    assert (row["status"], row["result"][:27]) == ("reproduces", "Stopped after 7 of 10 runs.")
    del saved["finished"]
    assert found(saved).startswith("unchecked")


def test_what_cannot_be_repeated_is_unchecked_and_the_rest_is_still_checked():
    run = nqea.Run(INSTANCE, iterations=3)
    run.change(time_limit=60)
    for result in (run.result(), nqea.solve(INSTANCE, algorithm="pbil", time_limit=0.001)):
        assert found(result).startswith("unchecked. A run with a time limit")
    timed = made(configurations={"a": {}, "b": {"time_limit": 0.001}}, seeds=2)
    saved = json.loads(experiment_as_json(timed))
    assert "holds for 2 of its 4 runs" in found(saved)
    saved["runs"][2]["profit"] += 1
    assert found(saved).startswith("differs")


def test_a_schedule_repeats_as_a_list_and_is_unchecked_as_a_function():
    stages = {"no1_share": [1, 0.5, 0], "learning_rate": [0, 0.1]}
    assert found(nqea.solve(INSTANCE, iterations=9, **stages)) == "reproduces."
    assert found(experiment_as_json(made(configurations={"a": stages}))) == "reproduces."
    run = nqea.Run(INSTANCE, iterations=9)
    run.advance(3)
    run.change(learning_rate=lambda state: 0.1)
    run.advance(3)
    run.change(learning_rate=0.2)
    for result in (run.result(), nqea.solve(INSTANCE, iterations=9, no1_share=lambda state: 0.5)):
        assert found(result).startswith("unchecked. It used its author's own code")


def test_code_that_a_file_names_is_not_run():
    assert found(edited("run", "operators", {"no2": "sys.exit"})).startswith("unchecked")
    named = edited("experiment", "configurations.NO1 10 %", {"algorithm": "sys.exit"})
    assert found(named).startswith("damaged")


def test_a_file_that_would_take_too_long_is_refused_at_once():
    assert "would take" in found(edited("experiment", "iterations", 10**8))
    assert "would take" in found(edited("run", "history.iteration.-1", 10**9))


def test_a_busy_moment_at_the_start_does_not_refuse_a_quick_file(monkeypatch):
    saved = experiment_as_json(made(configurations={"a": {}}, seeds=30, iterations=100))
    readings = count()
    # The first iteration waits a third of a second for a core. 3,000 like it would take too long.
    monkeypatch.setattr("nqea.solver.run.perf_counter", lambda: min(next(readings), 1) / 3)
    assert found(saved) == "reproduces."


def test_a_small_file_cannot_plan_more_than_a_stopped_experiment_can():
    sweep = {"trials": list(range(1, 31)), "patience": list(range(1, 31))}
    assert f"plans 9,000 runs; at most {MAX_RUNS:,}" in found(edited("experiment", "sweep", sweep))


def test_an_edit_is_found_in_a_run_that_two_configurations_share():
    saved = json.loads(experiment_as_json(made(configurations={"a": {}, "b": {}}, seeds=1)))
    assert found(saved) == "reproduces."
    saved["runs"][0]["profit"] += 1
    assert found(saved).startswith("differs. It lists a run twice")


def test_a_file_is_not_blamed_when_the_memory_runs_out(monkeypatch):
    monkeypatch.setattr("nqea.experiments.verify.saved_run.start", Mock(side_effect=MemoryError))
    assert found(honest("run")) == "unchecked. The memory ran out."


def test_a_file_that_understates_its_work_is_stopped_at_the_limit():
    saved = edited("experiment", "iterations", 10**8)
    saved["runs"] = [run | {"stop_reason": "settled"} for run in saved["runs"]]
    saved["configurations"] = {"a": {"stop_when_settled": False}, "b": {"learning": False}}
    check, client = Check("file", 600), SHARED.client()
    client.clock = count(step=400).__next__
    list(check.steps(json.dumps(saved).encode(), client))
    assert (check.row["status"], "took too long" in check.row["finding"]) == ("unchecked", True)


@pytest.mark.parametrize("kind", ["run", "experiment"])
@pytest.mark.parametrize("length", [0, 40, -1])
def test_a_file_that_is_cut_short_is_damaged(kind, length):
    assert found(_honest(kind)[:length]).startswith("damaged. ")


def test_load_experiment_gives_the_table_of_compare(tmp_path):
    (tmp_path / "a.json").write_bytes(_honest("experiment"))
    again = nqea.compare(INSTANCE, TWO, 5, iterations=9).drop(columns="seconds")
    assert nqea.load_experiment(tmp_path / "a.json").drop(columns="seconds").equals(again)
    assert experiment_from_json(_honest("experiment"), "a", 10).design.instances[0].recipe == RECIPE


def test_the_command_checks_a_folder(tmp_path, monkeypatch, capsys):
    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["nqea", *arguments])
        with pytest.raises(SystemExit) as ending:
            main()
        return ending.value.code

    monkeypatch.chdir(tmp_path)
    Path("=in/b").mkdir(parents=True)
    renamed = edited("experiment", "configurations", lambda c: {f"=\n{k}": c[k] for k in c})
    renamed["runs"][0]["seconds"] = 1
    files = {
        "a.json": _honest("experiment"),
        "b/copy.JSON.gz": gzip.compress(json.dumps(renamed).encode("utf-16")),
        "c.json": _honest("experiment")[:500],
        "d.json": json.dumps(edited("experiment", "runs.0.profit", more)).encode(),
        "e.gz": _honest("run"),
        "f.json": experiment_as_json(made(seeds=2)),
        "g.json": experiment_as_json(made(seeds=2, configurations=TWO | {"third": {}})),
        "essay.pdf": b"",
    }
    for name, content in files.items():
        Path("=in", name).write_bytes(content)
    assert run("verify", "=in", "=in/a.json", "gone.json", "--output", "rows.csv") == 1
    printed = capsys.readouterr()
    assert len(printed.out.splitlines()) == 8
    assert ".pdf" in printed.err
    rows = list(csv.DictReader(Path("rows.csv").read_text("utf-8-sig").splitlines()))
    statuses = ["reproduces", "reproduces", "damaged", "differs", *["reproduces"] * 3, "damaged"]
    assert [row["status"] for row in rows] == statuses
    twins = ["".join(re.findall(r"=in.(\w)", row["same_as"])) for row in rows]
    assert twins == ["bdf", "adf", "", "abf", "", "abdg", "f", ""]
    assert rows[3]["result"].startswith("The file claims: ")
    assert "claims" not in rows[0]["result"]
    assert (rows[0]["instance"], rows[0]["seeds"]) == (RECIPE, "0 to 4")
    assert [rows[1][name][:2] for name in ("file", "settings", "same_as")] == ["'="] * 3
    assert run("verify", "=in/a.json", "=in/e.gz") == 0
    assert "already reads" in run("verify", "=in", "--output", "=in/a.json")
    capsys.readouterr()
    monkeypatch.setattr(SavedRun, "repeat", Mock(side_effect=KeyboardInterrupt))
    assert run("verify", "=in/a.json", "=in/e.gz") == 130
    assert capsys.readouterr().out.count("\n") == 1  # the row that was ready
    assert run("--version") == 0
    assert capsys.readouterr().out == f"nqea {honest('experiment')['nqea_version']}\n"

import io
import pickle
import shutil

import numpy as np
import pandas as pd
import pytest

import nqea
from nqea.experiments.execute.experiment import Experiment
from nqea.experiments.files import runs_as_csv
from nqea.experiments.judge.from_table import TableResults
from nqea.experiments.judge.measures import ranked
from nqea.experiments.judge.results import ResultTables
from nqea.experiments.judge.words import unequal_work
from nqea.experiments.plan.design import make_design
from tests.released.contents import FILES

ONE = nqea.generate(40, index=1)
DECIMAL = nqea.Instance(ONE.profits / 100, ONE.weights, ONE.capacity - 50, name="../a b.dat")


def two_draws(problem, rng):
    for _ in range(2):
        problem.evaluate(rng.random(problem.size) < 0.2)


CONFIGURATIONS = {"=NQEA": {}, "007": {"algorithm": "genetic"}, "mine": {"algorithm": two_draws}}


@pytest.fixture(scope="module")
def results():
    experiment = Experiment(make_design([ONE, DECIMAL, ONE], CONFIGURATIONS, 8, iterations=20))
    list(experiment.run())
    return ResultTables(experiment)


@pytest.mark.parametrize(
    "journey",
    [
        lambda runs: pickle.loads(pickle.dumps(runs)),
        lambda runs: pd.read_csv(io.BytesIO(runs_as_csv(runs))),
        lambda runs: pd.concat([runs[runs["seed"] < 6], runs[runs["seed"] > 2]]),
        lambda runs: runs.sample(frac=1, random_state=0).set_index(["configuration", "seed"]),
        lambda runs: runs.astype({"configuration": "category"}).convert_dtypes(),
    ],
)
def test_a_table_gives_the_apps_summary_and_verdict_after_any_journey(results, journey):
    runs = journey(results.runs)
    before = runs.copy()
    summary = nqea.summary(runs).loc[list(CONFIGURATIONS)]
    pd.testing.assert_frame_equal(summary, results.summary, check_dtype=False)
    for measure in ("mean_gap", "effort"):
        sentence = f"{ranked(results, measure).verdict.sentence} {unequal_work(results)}"
        assert nqea.verdict(runs, measure).sentence.startswith(f"{sentence} NQEA has the preset")
    pd.testing.assert_frame_equal(runs, before)


def test_the_curves_come_back_from_the_table(results):
    read = TableResults(results.runs)
    for row, outcome in zip(results.balanced.index, read.outcomes, strict=True):
        counts = [0, 1, 3]  # time is interpolated
        assert (outcome.curve[:, counts] == results.outcomes[row].curve[:, counts]).all()


def test_joined_tables_share_one_reference_and_keep_instances_apart():
    unnamed = [nqea.Instance(ONE.profits, ONE.weights, room) for room in (300, 400)]
    parts = [
        nqea.compare(instance, {name: options}, 2, iterations=20)
        for instance in unnamed
        for name, options in CONFIGURATIONS.items()
    ]
    parts[0] = parts[0].assign(reference=parts[0]["profit"].max(), gap_percent=0.0)
    joined = pd.concat(parts)
    runs = TableResults(joined).runs
    assert list(runs["instance"].unique()) == ["Instance 1", "Instance 1 (2)"]
    best = joined.groupby("fingerprint")["reference"].transform("max").to_numpy()
    assert joined["reference"].nunique() == 3
    assert list(runs["gap_percent"]) == pytest.approx(list(100 - 100 * joined["profit"] / best))


def test_a_filtered_table_is_cut_back_to_common_runs_with_a_warning(results):
    runs = results.balanced
    uneven = runs[(runs["configuration"] != "mine") | (runs["seed"] < 3)]
    with pytest.warns(UserWarning, match="leaves out 20 runs of 38"):
        summary = nqea.summary(uneven)
    pd.testing.assert_frame_equal(summary, nqea.summary(runs[runs["seed"] < 3]))


def test_a_released_csv_has_a_summary_but_no_curves(tmp_path):
    runs = pd.read_csv(FILES / "experiment.csv")
    assert nqea.summary(runs)["runs"].sum() == len(runs)
    with pytest.raises(nqea.InputError, match="'improvements'"):
        nqea.write_ioh(runs, tmp_path / "ioh")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda runs: runs[:0], "no rows"),
        (lambda runs: runs.drop(columns=["seed", "profit"]), "lacks columns.*: seed, profit"),
        (lambda runs: runs.assign(profit="many"), "many as its profit"),
        (lambda runs: runs.replace({"mine": np.nan}), "Row 2 .* keep_default_na"),
        (lambda runs: runs.replace({"mine": "007"}), "two different runs of '007'"),
        (lambda runs: runs.assign(seed=runs.index), "same instances and seeds"),
    ],
)
def test_a_table_that_cannot_be_judged_says_why(results, change, message):
    with pytest.raises(nqea.InputError, match=message):
        nqea.verdict(change(results.runs))


@pytest.mark.slow
def test_iohinspector_reads_every_run_of_the_export(results, tmp_path):
    iohinspector = pytest.importorskip("iohinspector")
    nqea.write_ioh(results.runs, tmp_path / "runs.zip")
    shutil.unpack_archive(tmp_path / "runs.zip", tmp_path / "unzipped")
    nqea.write_ioh(results.runs, tmp_path / "folder")
    with pytest.raises(nqea.InputError, match="already exists"):
        nqea.write_ioh(results.runs, tmp_path / "folder")
    for folder in ("unzipped", "folder"):
        manager = iohinspector.DataManager()
        manager.add_folder(str(tmp_path / folder))
        assert all(function.maximization for function in manager.functions)
        read = pd.DataFrame(manager.load(monotonic=False, include_meta_data=True).to_dicts())
        runs = read.groupby(["algorithm_name", "function_name", "run_id"])
        assert len(runs) == len(results.balanced)
        for row in results.balanced.itertuples():
            run = runs.get_group((row.configuration, row.instance, row.seed + 1))
            assert set(zip(run["evals"], run["best_y"], run["dimension"], strict=True)) == {
                (row.evaluations, row.profit, 40)
            }
            assert run["evaluations"].iloc[[0, -1]].tolist() == [1, row.evaluations]
            curve = results.outcomes[row.Index].curve
            reached = curve[curve[:, 1].searchsorted(run["evaluations"], "right") - 1, -1]
            assert list(run["raw_y"]) == list(reached)


def test_a_verdict_says_when_one_configuration_had_a_far_larger_budget():
    instance, lanes = nqea.from_recipe("table-v-50"), {"pbil": {"algorithm": "pbil"}}
    for own, unequal in (({"iterations": 2}, True), ({}, False)):
        runs = nqea.compare(instance, lanes | {"NQEA": own}, seeds=5, iterations=10)
        assert ("The work was not equal" in nqea.verdict(runs).sentence) == unequal


def test_whoever_compared_a_function_by_time_is_not_told_to_do_so():
    def once(problem, rng):
        problem.evaluate(rng.integers(0, 2, problem.size))

    timed = {name: {"algorithm": a, "time_limit": 0.01} for name, a in (("A", once), ("B", "qea"))}
    runs = nqea.compare(nqea.from_recipe("table-v-20"), timed, seeds=4)
    assert "Compare by time" not in repr(nqea.verdict(runs))

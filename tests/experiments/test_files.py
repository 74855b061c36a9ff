import base64
import io
import json
import re
import zlib

import pandas as pd
import pytest

import nqea
from nqea.errors import InputError
from nqea.experiments.execute.experiment import Experiment
from nqea.experiments.files import experiment_as_json, experiment_from_json, runs_as_csv
from nqea.experiments.judge.results import ResultTables
from nqea.experiments.plan.design import make_design
from nqea.plots.experiments.report import experiment_page

HOSTILE = "=1+1 <img src=x> %{x}"


@pytest.fixture(scope="module")
def experiment():
    made = nqea.generate(30)
    decimal = nqea.Instance(made.profits / 100, made.weights / 10, made.capacity / 10, name="@sum")
    configurations = {HOSTILE: {"no1_share": 0.2}, "qea": {"algorithm": "qea", "population": 4}}
    experiment = Experiment(make_design([made, decimal], configurations, [5, 2], iterations=20))
    list(experiment.run())
    experiment.outcomes.popitem()
    return experiment


def test_an_unfinished_experiment_opens_again_and_goes_on(experiment):
    opened = experiment_from_json(experiment_as_json(experiment), "saved.json", 100)
    pd.testing.assert_frame_equal(ResultTables(opened).runs, ResultTables(experiment).runs)
    assert all(
        (opened.outcomes[key].curve == run.curve).all() for key, run in experiment.outcomes.items()
    )
    assert len(list(filter(None, opened.run()))) == 1


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"format": "nqea-instance"}, "not a saved experiment"),
        ({"version": 2}, "version 2"),
        ({"seeds": 1000}, "4,000 runs"),
        ({"seeds": [7]}, "run 1 is not part"),
        ({"instances": [{"weights": "x"}]}, "weights"),
        ({"instances": 3}, "damaged"),
        ({"configurations": {"a": {"trials": -1}}}, "trials is -1"),
        ({"sweep": [1]}, "damaged"),
        ({"runs": [{}]}, "'instance' is missing"),
        ({"runs": [3]}, "damaged"),
    ],
)
def test_a_bad_file_is_named_with_its_fault(experiment, change, message):
    content = json.dumps(json.loads(experiment_as_json(experiment)) | change).encode()
    with pytest.raises(InputError, match=f"saved.json.*{message}"):
        experiment_from_json(content, "saved.json", 100)


@pytest.mark.parametrize("change", [{"profit": "9"}, {"curve": []}, {"seconds": None}, {"x": 1}])
def test_a_damaged_run_is_refused(experiment, change):
    data = json.loads(experiment_as_json(experiment))
    data["runs"][0] |= change
    with pytest.raises(InputError, match="damaged"):
        experiment_from_json(json.dumps(data).encode(), "saved.json", 100)


def test_a_file_cut_short_is_refused(experiment):
    with pytest.raises(InputError, match="cut short"):
        experiment_from_json(experiment_as_json(experiment)[:-9], "saved.json", 100)


def test_names_stay_text_in_csv_and_html(experiment):
    results = ResultTables(experiment)
    runs = pd.read_csv(io.BytesIO(runs_as_csv(results.runs)))
    assert set(runs["configuration"]) == {f"'{HOSTILE}", "qea"}
    assert "'@sum" in set(runs["instance"])
    page = experiment_page(results)
    assert "<img src=x>" not in page
    assert "=1+1 &lt;img src=x&gt; %{x}" in page
    figures = zlib.decompress(base64.b64decode(re.search('"data">(.*?)<', page)[1])).decode()
    traces = json.loads(figures)["charts"][0][1]["data"]
    assert "=1+1 &lt;img src=x&gt; %&#123;x}" in {trace.get("name") for trace in traces}

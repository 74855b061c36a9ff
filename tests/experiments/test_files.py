import io
import json

import pandas as pd
import pytest

import nqea
from nqea.errors import InputError
from nqea.experiments.experiment import design
from nqea.experiments.files import runs_as_csv, study_as_json, study_from_json
from nqea.experiments.results import Results
from nqea.experiments.study import Study
from nqea.plots.experiments.report import experiment_page

HOSTILE = "=1+1 <img src=x> %{x}"


@pytest.fixture(scope="module")
def study():
    made = nqea.generate(30)
    decimal = nqea.Instance(made.profits / 100, made.weights / 10, made.capacity / 10, name="@sum")
    configurations = {HOSTILE: {"no1_share": 0.2}, "qea": {"algorithm": "qea", "population": 4}}
    study = Study(design([made, decimal], configurations, [5, 2], iterations=20))
    list(study.run())
    study.outcomes.popitem()
    return study


def test_an_unfinished_study_opens_again_and_goes_on(study):
    opened = study_from_json(study_as_json(study), "saved.json", 100)
    pd.testing.assert_frame_equal(Results(opened).runs, Results(study).runs)
    assert all(
        (opened.outcomes[key].curve == run.curve).all() for key, run in study.outcomes.items()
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
def test_a_bad_file_is_named_with_its_fault(study, change, message):
    content = json.dumps(json.loads(study_as_json(study)) | change).encode()
    with pytest.raises(InputError, match=f"saved.json.*{message}"):
        study_from_json(content, "saved.json", 100)


@pytest.mark.parametrize("change", [{"profit": "9"}, {"curve": []}, {"seconds": None}, {"x": 1}])
def test_a_damaged_run_is_refused(study, change):
    data = json.loads(study_as_json(study))
    data["runs"][0] |= change
    with pytest.raises(InputError, match="damaged"):
        study_from_json(json.dumps(data).encode(), "saved.json", 100)


def test_a_file_cut_short_is_refused(study):
    with pytest.raises(InputError, match="cut short"):
        study_from_json(study_as_json(study)[:-9], "saved.json", 100)


def test_names_stay_text_in_csv_and_html(study):
    results = Results(study)
    runs = pd.read_csv(io.BytesIO(runs_as_csv(results.runs)))
    assert set(runs["configuration"]) == {f"'{HOSTILE}", "qea"}
    assert "'@sum" in set(runs["instance"])
    page = experiment_page(results)
    assert "<img src=x>" not in page
    assert "=1+1 &lt;img src=x&gt; %&#123;x}" in page

import math
import shlex
import sys

import pandas as pd
import pytest

import nqea
from nqea.cli import main
from nqea.experiments.execute.experiment import Experiment
from nqea.experiments.judge.results import ResultTables
from nqea.experiments.plan.catalogue import SWEEP
from nqea.experiments.plan.design import make_design
from nqea.experiments.plan.snippets import as_command, as_python, instance_files
from nqea.files.recipes import from_recipe
from nqea.files.write import write_instance

KNOWN = [from_recipe("table-v-50"), nqea.generate(70, density=50)]
EDITED = [KNOWN[0].with_capacity(400), KNOWN[1]]
ODD = {
    """it's "odd": $HOME \\ a=b""": {"no1_share": [1, 0, 0.25, 0, 1], "refill": False},
    "rivals": {"algorithm": "qea", "rotation": 0.07 * math.pi, "population": 3},
    "x' --seeds": {"preset": "literal", "learning_rate": 0.123},
    "plain": {},
}


@pytest.mark.parametrize(
    "design",
    [
        make_design(KNOWN[0], seeds=1),
        make_design(EDITED, ODD, seeds=2, iterations=8),
        make_design(KNOWN, seeds=1, iterations=4, sweep=SWEEP),
    ],
)
def test_the_copied_python_and_command_repeat_the_experiment(design, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, instance in zip(instance_files(design.instances), design.instances, strict=False):
        write_instance(instance, name)
    experiment = Experiment(design)
    list(experiment.run())
    expected = ResultTables(experiment).runs.drop(columns=["seconds", "preset"], errors="ignore")

    names = {}
    exec(as_python(design), names)
    pd.testing.assert_frame_equal(names["runs"][expected.columns], expected)
    for code in (as_python(design), as_command(design)):
        assert code.count("preset") == sum(c.algorithm == "nqea" for c in design.configurations)

    monkeypatch.setattr(sys, "argv", shlex.split(as_command(design)))
    with pytest.raises(SystemExit, match="0"):
        main()
    columns = ["instance", "configuration", "seed", "profit", "gap_percent", "evaluations"]
    pd.testing.assert_frame_equal(pd.read_csv("runs.csv")[columns], expected[columns])

import math
import signal
import socket
import subprocess
import sys
import time
from zipfile import ZipFile

import numpy as np
import pandas as pd
import pytest

import nqea
from nqea.cli import main
from nqea.experiments.compare import compare
from nqea.experiments.execute import cluster
from nqea.experiments.execute.checkpoint import read_checkpoint
from nqea.experiments.execute.code import CODE
from nqea.experiments.files import experiment_from_json
from nqea.experiments.plan.catalogue import FIG_3
from nqea.files.write import write_instance
from nqea.paths import PACKAGE

INSTANCE = nqea.generate(60)


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Run the command in a folder that holds one.json, and return its exit status or message."""
    monkeypatch.chdir(tmp_path)
    write_instance(INSTANCE, "one.json")

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["nqea", "compare", *arguments])
        with pytest.raises(SystemExit) as ending:
            main()
        return ending.value.code

    return run


def test_the_default_is_fig_3(run, tmp_path, capsys):
    assert run("one.json", "--seeds", "2", "--output", "runs.csv") == 0
    runs = pd.read_csv("runs.csv")
    assert list(runs["configuration"]) == list(FIG_3) * 2
    assert list(runs["profit"]) == list(compare(INSTANCE, seeds=2)["profit"])
    printed = capsys.readouterr()
    assert "No clear difference" in printed.out
    assert printed.err.index("2 seeds cannot tell") < printed.err.index("12 of 12 runs")
    assert {path.name for path in tmp_path.iterdir()} == {"one.json", "runs.csv"}


def test_configurations_a_sweep_and_a_saved_file(run, tmp_path):
    status = run(
        *("one.json", "--seeds=1", "--iterations=9", "--save=study.json", "--config=literal"),
        *("--config", "a: b: no1_share=0.9,0.9,0.5,0.1,0.1 refill=false", "--config=trials=3"),
        *("--sweep=learning_rate=0,0.01pi", "--ioh=ioh.zip"),
    )
    assert status == 0
    experiment = experiment_from_json((tmp_path / "study.json").read_bytes(), "study.json", 100)
    assert {each.name: each.as_given() for each in experiment.design.configurations} == {
        "literal": {"preset": "literal"},
        "a: b": {"no1_share": (0.9, 0.9, 0.5, 0.1, 0.1), "refill": False},
        "trials=3": {"trials": 3},
    }
    assert experiment.design.sweep == {"learning_rate": (0, 0.01 * math.pi)}
    assert experiment.done == 6
    assert len(ZipFile("ioh.zip").namelist()) == 2 * 6


def test_too_few_instances_each_get_a_verdict(run, capsys):
    arguments = "--config=literal", "--config=paper", "--seeds=6", "--iterations=50"
    assert run("one.json", "--recipe=table-v-100", *arguments) == 0
    printed = capsys.readouterr()
    assert "2 instances cannot tell" in printed.err
    assert all("“paper”" in line for line in printed.out.splitlines()[-2:])


def test_a_checkpoint_with_runs_from_other_code_is_kept(run, tmp_path, capsys):
    checkpoint = tmp_path / "runs.csv.partial"
    compare(INSTANCE, seeds=1, iterations=5, checkpoint=checkpoint)
    checkpoint.write_text(other := checkpoint.read_text().replace(CODE, "other"))
    assert run("one.json", "--seeds=1", "--iterations=5", "--output=runs.csv") == 0
    assert "6 runs from other nqea code" in capsys.readouterr().err
    assert checkpoint.read_text().startswith(other)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "Give instance files"),
        (["--recipe=tiny", "--capacity=3"], "need a file"),
        (["absent.txt"], "absent.txt"),
        (["one.json", "--seeds=0"], "seeds is 0"),
        (["one.json", "--config=fig4"], "Cannot read 'fig4'"),
        (["one.json", "--config=a: trials=many"], "trials is 'many'"),
        (["one.json", "--config=a: speed=1"], "no option 'speed'"),
        (["one.json", "--config=a:", "--config=a: trials=1"], "named 'a'"),
        (["one.json", "--sweep=trials"], "option=value"),
        (["one.json", "--output=one.json"], "already reads"),
        (["one.json", "--ioh=one.json"], "already exists"),
        (["one.json", "--output=."], "is a folder"),
        (["one.json", "--output=absent/runs.csv"], "no folder absent"),
    ],
)
def test_bad_input_is_one_message(run, arguments, message):
    assert message in run(*arguments)


def test_a_scheduler_that_is_not_there(run, monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(cluster, "_CONNECT_SECONDS", 0.2)
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))  # never listens
        address = f"127.0.0.1:{ours.getsockname()[1]}"
        assert f"No Dask scheduler answers at {address}" in run("one.json", "--scheduler", address)


@pytest.mark.skipif(sys.platform == "win32", reason="sends SIGINT")
@pytest.mark.slow
def test_an_interrupted_experiment_resumes(run, tmp_path, capsys):
    arguments = ["one.json", "--seeds=8", "--output=runs.csv"]
    script = (
        "import signal, sys; signal.signal(signal.SIGINT, signal.default_int_handler); "
        f"sys.path.insert(0, {str(PACKAGE.parent)!r}); import nqea.__main__"
    )
    checkpoint = tmp_path / "runs.csv.partial"
    command = [sys.executable, "-c", script, "compare", *arguments]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        while process.poll() is None and len(read_checkpoint(checkpoint).get(CODE, ())) < 3:
            time.sleep(0.01)
        process.send_signal(signal.SIGINT)
        assert "The same command resumes" in process.communicate()[1]
    assert process.returncode == 130
    before = read_checkpoint(checkpoint)[CODE]
    assert run(*arguments) == 0
    assert f"Resuming: {len(before)} of 48" in capsys.readouterr().err
    runs = pd.read_csv("runs.csv")
    assert all(np.isclose(runs["seconds"], run.seconds, 1e-12, 0).any() for run in before.values())
    assert list(runs["profit"]) == list(compare(INSTANCE, seeds=8)["profit"])

import json
import math
import socket
import sys

import pytest

import nqea
from nqea.cli import main
from nqea.files.samples import SAMPLE_FILES, sample
from nqea.paths import SAMPLES
from nqea.solver.options import OPTIONS
from tests.files.test_reading import INPUTS

FILE = SAMPLES / SAMPLE_FILES["table-v-100"]


@pytest.fixture
def nqea_command(monkeypatch, capsys):
    """Runs the command line; returns its exit value and standard output."""

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["nqea", *map(str, arguments)])
        monkeypatch.setenv("COLUMNS", "200")
        with pytest.raises(SystemExit) as end:
            main()
        return end.value.code, capsys.readouterr().out

    return run


def test_flags_mean_what_the_python_arguments_do(nqea_command):
    flags = "--seed 4 --no1-share 1,1,0,0,0.5 --learning-rate 0.01pi --no-refill --capacity 900"
    code, output = nqea_command("solve", FILE, *flags.split(), "--json")
    instance = nqea.read_instance(FILE, capacity=900)
    expected = nqea.solve(
        instance, seed=4, no1_share=[1, 1, 0, 0, 0.5], learning_rate=0.01 * math.pi, refill=False
    )
    facts = json.loads(output)
    assert code == 0
    assert (facts["profit"], facts["weight"]) == (expected.profit, expected.weight)
    assert (facts["selected"], facts["capacity"]) == (expected.selected, 900)


def test_a_rival_runs_with_its_own_flags_and_is_saved(nqea_command, tmp_path):
    flags = "--algorithm pbil --population 7 --rate 0.2 --patience 0 --iterations 9 --seed 2"
    _, output = nqea_command("solve", FILE, *flags.split(), "--json", "--save", tmp_path / "a")
    options = {"algorithm": "pbil", "population": 7, "rate": 0.2, "iterations": 9, "seed": 2}
    expected, facts = nqea.solve(nqea.read_instance(FILE), **options), json.loads(output)
    assert (facts["algorithm"], facts["evaluations"]) == ("pbil", 190)
    assert facts["selected"] == expected.selected
    assert nqea.load_run(tmp_path / "a").history.equals(expected.history)
    paused = nqea_command("solve", FILE, "--algorithm", "annealing", "--pause-at", 3)[1]
    assert "at iteration 3: it was paused" in paused and "Simulated annealing" in paused


def test_it_says_when_greedy_wins_and_names_flags_that_help(nqea_command):
    losing = ("solve", FILE, "--preset", "literal", "--iterations", 5)
    note = json.loads(nqea_command(*losing, "--json")[1])["greedy_note"]
    assert note.startswith("Greedy wins") and "--start marginal" in note
    assert note in nqea_command(*losing)[1]
    assert "Greedy wins" not in nqea_command(*losing, "--start", "marginal")[1]


@pytest.mark.parametrize("flags", [(), ("--exact",)])
def test_what_the_file_left_out_stands_beside_the_answer(nqea_command, tmp_path, flags):
    instance = nqea.generate(5)
    instance.left_out = ("The column Volume is not used.", "Nor is Colour.")
    nqea.write_instance(instance, tmp_path / "a.json")
    text = nqea_command("solve", tmp_path / "a.json", *flags)[1]
    assert all(sentence in text for sentence in instance.left_out)
    facts = json.loads(nqea_command("solve", tmp_path / "a.json", *flags, "--json")[1])
    assert facts["left_out"] == list(instance.left_out)


def test_plain_output_names_the_items_and_the_preset(nqea_command):
    text = nqea_command("solve", "--recipe", "tiny")[1]
    assert "Tent, Poles, Sleeping bag, Camera" in text and "paper (Extra crossover)" in text


def test_exact_proves_the_optimum(nqea_command):
    facts = json.loads(nqea_command("solve", "--recipe", "table-v-20", "--exact", "--json")[1])
    assert (facts["profit"], facts["bound"], facts["proven"]) == (17072, 17072, True)


def test_a_saved_run_opens(nqea_command, tmp_path):
    nqea_command("solve", "--recipe", "tiny", "--pause-at", 3, "--save", tmp_path / "a")
    result = nqea.load_run(tmp_path / "a")
    assert (result.iterations, result.instance) == (3, sample("tiny"))


def test_help_lists_every_option(nqea_command):
    output = nqea_command("solve", "--help")[1]
    assert all(f"--{name.replace('_', '-')}" in output for name in OPTIONS)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((), "instance file or --recipe"),
        (("missing.txt",), "missing.txt"),
        ((SAMPLES,), "sample_instances"),
        ((FILE, "--preset", "best"), "preset is 'best'"),
        ((FILE, "--no1-share", "70"), "no1_share is '70'"),
        ((FILE, "--change", "5:seed=1"), "'5:seed=1'"),
        ((FILE, "--exact", "--seed", "0"), "--seed has no meaning"),
        ((FILE, "--algorithm", "ga"), "expected one of nqea, qea"),
        ((FILE, "--algorithm", "qea", "--preset", "paper"), "qea has no option 'preset'"),
        ((FILE, "--algorithm", "qea", "--change", "5:trials=1"), "--change is for nqea"),
        ((FILE, "--algorithm", "qea", "--exact"), "--algorithm has no meaning"),
        ((FILE, "--population", "5"), "no option 'population'"),
        ((FILE, "--save", SAMPLES / "no" / "folder"), "there is no folder"),
    ],
)
def test_bad_input_ends_with_one_message(nqea_command, arguments, cause):
    message, _ = nqea_command("solve", *arguments)
    assert cause in message and "\n" not in message


def test_the_app_names_a_port_that_is_taken(nqea_command):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert f"port {port}" in nqea_command("app", "--port", port)[0]


def test_the_reading_of_a_users_sheet_stands_beside_the_answer(nqea_command):
    solve = "solve", INPUTS / "matrix_says_once.csv", "--exact"
    text, facts = nqea_command(*solve)[1], json.loads(nqea_command(*solve, "--json")[1])
    assert "4 + 4 + 5 + 5 = 18" in text and all(line in text for line in facts["reading"])
    assert "With --symmetric once, B and C together" in text and "4 + 4 + 5 = 13" in text
    assert "3, 4" in nqea_command("solve", INPUTS / "numbered.csv", "--exact")[1]
    total = "solve", INPUTS / "combined_value.csv", "--exact", "--json"
    assert "--pair-value total" in nqea_command(*total)[0]
    assert json.loads(nqea_command(*total, "--pair-value", "total")[1])["profit"] == 13

"""The lesson's links lead where they say, and the exercises have the page's answers."""

import math
import re
import shlex
import sys
from functools import cache
from pathlib import Path
from textwrap import dedent
from urllib.parse import parse_qs, parse_qsl, urlsplit

import pandas as pd
import pytest

import nqea
from nqea.cli import main
from nqea.experiments.files import experiment_from_json
from nqea.plots.learn.course import STEPS
from nqea.solver.option_text import parse
from nqea.solver.options import OPTIONS
from nqea.teaching.observed import what_operators_did
from nqea.teaching.races import RACES
from nqea.ui.compare.link import design_from
from nqea.ui.run.link import follow
from nqea.ui.workspace import Workspace

PAGE = (Path(__file__).parents[2] / "docs" / "classroom.md").read_text(encoding="utf-8")
TEXT = " ".join(PAGE.split())
LINKS = dict(re.findall(r"\[([^]]+)\]\(http://127.0.0.1:8501(\S+?)\)", PAGE))
SHARES = (0.1, 0.3, 0.5, 0.7, 0.9)


def planned(link):
    query = parse_qs(urlsplit(link).query)
    return design_from(query).plan([nqea.from_recipe(query["instance"][0])])


@cache
def seeds_of(recipe, share=(0.9, 0.7, 0.5, 0.3, 0.1), turns=0.001):
    options = {"preset": "faithful", "no1_share": share, "learning_rate": turns * math.pi}
    return nqea.compare(nqea.from_recipe(recipe), {str(share): options | {"iterations": 1000}}, 20)


def judged(recipe):
    return nqea.verdict(pd.concat(seeds_of(recipe, share) for share in SHARES))


def cliques(runs):
    return (runs["gap_percent"] == 0).sum()


def test_every_link_is_understood():
    assert len(LINKS) == PAGE.count("8501/")
    for link in LINKS.values():
        path, query = urlsplit(link).path, dict(parse_qsl(urlsplit(link).query))
        if path == "/":
            assert follow(Workspace(), query) is None
        elif path == "/compare":
            assert {cell.options["preset"] for cell in planned(link).cells} == {"faithful"}
        else:
            assert path == "/paper" or (path == "/learn" and query["step"] in STEPS)
    known = {"step": STEPS, "race": RACES, "view": ["present"]}
    for name, value in parse_qsl("&".join(re.findall(r"`(?:lab.html)?#([^`]+)`", PAGE))):
        assert value in known[name] if name in known else parse(OPTIONS[name], value)


def test_the_clouds_of_the_three_runs():
    runs, said = {}, {"0": "about 16 items", "0.05π": "100 % of", "0.001π": "from 13 items to 3"}
    for name, words in said.items():
        follow(space := Workspace(), dict(parse_qsl(urlsplit(LINKS[name]).query)))
        runs[name] = nqea.solve(space.instance, **vars(space.settings))
        assert words in what_operators_did(runs[name]).partition("NO2")[2]
        assert words in TEXT
    frozen, fast, usual = (run.profit for run in runs.values())
    by_100 = runs["0.05π"].trials.query("source == 'no2' and 90 < iteration < 100")
    assert by_100["distance"].median() == 0
    assert max(frozen, fast) < usual == space.instance.best_known


@pytest.mark.slow
def test_the_two_races_have_opposite_winners_and_one_seed_misleads():
    plain, clique = judged("table-v-200"), judged("hidden-clique")
    assert (plain.winner, clique.winner) == ("0.1", "0.9")
    assert "0.9" not in plain.ties and "0.1" not in clique.ties
    for recipe, gains_most in (("table-v-200", "no2"), ("hidden-clique", "no1")):
        lanes = [nqea.solve(nqea.from_recipe(recipe), "faithful", no1_share=s) for s in SHARES]
        gains = pd.concat(lane.trials for lane in lanes).query("profit > best_profit")
        assert gains["source"].mode()[0] == gains_most
    low, higher, high = (seeds_of("hidden-clique", share) for share in (0.1, 0.3, 0.9))
    assert low["gap_percent"][0] == 0 < higher["gap_percent"][0]
    assert ("0.3", "0.1") not in [each[:2] for each in clique.differences]
    assert f"{cliques(low)} find the clique at 10 %, and {cliques(higher)} at 30 %" in TEXT
    assert f"At 90 % all {cliques(high)} do" in TEXT


@pytest.mark.slow
def test_the_best_cells_of_the_map():
    recipe = re.search(r"--recipe (\S+) --hide-answers", PAGE)[1]
    optimum = nqea.solve_exact(nqea.from_recipe(recipe), None).profit

    def gap(share, turns):
        return 100 * (1 - seeds_of(recipe, share, turns)["profit"].median() / optimum)

    assert gap(0.5, 0.01) < 0.15 < min(gap(0.7, 0.01), gap(0.1, 0.05))
    assert gap(0.1, 0.001) > 4


@pytest.mark.slow
def test_the_schedules_do_what_no_fixed_share_does(capsys):
    def does_both(plain, clique):
        return plain["gap_percent"].mean() < 0.2 and cliques(clique) >= 17

    def tables(*share):
        return seeds_of("table-v-200", *share), seeds_of("hidden-clique", *share)

    assert not any(does_both(*tables(share)) for share in SHARES)
    assert does_both(*tables())
    exec(dedent(re.search(r"```python\n(.*?)```", PAGE, re.DOTALL)[1]), {})
    (plain_gap, _), (_, clique_rate) = re.findall(r"mine +(\S+) +(\S+)", capsys.readouterr().out)
    assert float(plain_gap) < 0.2 and float(clique_rate) >= 17 / 20


@pytest.mark.slow
def test_the_graded_exercise_by_command_is_that_of_the_links_and_verifies(
    tmp_path, monkeypatch, capsys
):
    def printed(command):
        monkeypatch.setattr(sys, "argv", shlex.split(command))
        with pytest.raises(SystemExit, match=r"^0$"):
            main()
        return capsys.readouterr().out.splitlines()

    monkeypatch.chdir(tmp_path)
    *_, first, second = printed(re.search("nqea compare [^`]+", TEXT)[0])
    assert "does better than “NO1 90 %”" in first and "does better than “NO1 0 %”" in second
    saved = experiment_from_json(Path("17.json").read_bytes(), "", 1000)
    linked = [planned(LINKS[name]) for name in ("the first", "the second")]
    assert {task.key for design in linked for task in design.tasks()} == set(saved.outcomes)
    Path("hand-ins").mkdir()
    Path("17.json").rename("hand-ins/17.json")
    (row,) = printed(re.search("nqea verify [^`]+", TEXT)[0])
    assert "| reproduces | pisinger-200-50-100-17-0.3; clique-150-10-30-17 |" in row
    assert "clique-150-10-30-17: “NO1 90 %” has the smallest mean gap" in row

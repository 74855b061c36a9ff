"""What the pages hand to each other, and what they make of work that ends as they are drawn."""

import subprocess
import sys
import threading

import pytest
import streamlit as st
from streamlit.testing.v1 import AppTest

import nqea
from nqea.experiments.execute.experiment import Experiment
from nqea.teaching.lessons import LESSONS, SEEDS
from nqea.ui import background, job, proof_search
from nqea.ui.compare.comparison import Comparison
from nqea.ui.compare.workspace import MAX_RUNS, CompareWorkspace
from nqea.ui.run import connection
from tests.ui.test_lost_work import opened
from tests.ui.test_workspace import play_to
from tests.waiting import wait_until

EXPLORING = "Explore or exploit"
COMPARE = "nqea.ui.compare.page.render()"


@pytest.fixture
def open_lesson(monkeypatch):
    """Press a button under the lesson on exploring. Returns the tab's state."""

    def press(page):
        request = {"page": page, "experiment": list(LESSONS).index(EXPLORING)}
        tab = AppTest.from_string(f"import nqea.ui.learn.page as learn\nlearn._open({request})")
        assert not tab.run(timeout=300).exception
        assert gone == [page]
        return tab.session_state

    gone = []
    monkeypatch.setattr("nqea.ui.state.go_to", lambda page: gone.append(page) or st.stop())
    return press


@pytest.fixture
def slow_proof(monkeypatch):
    """Every proof lasts until this is set."""
    end = threading.Event()
    monkeypatch.setattr(
        proof_search, "solve_exact", lambda each, *_, **__: end.wait() and nqea.solve_exact(each)
    )
    yield end
    end.set()


def test_watching_a_lesson_opens_the_seed_that_it_speaks_of(open_lesson, monkeypatch):
    lesson = LESSONS[EXPLORING]
    series, setting = lesson.to_watch  # the rest would only take time
    part = {
        "series": {series: lesson.series[series]},
        "settings": {setting: lesson.settings[setting]},
    }
    monkeypatch.setitem(LESSONS, EXPLORING, lesson._replace(**part))
    space, (seed, sentence) = open_lesson("run")["workspace"], LESSONS[EXPLORING].watched()
    assert (space.settings.seed, set(space.settings.no1_share)) == (seed, {0})
    assert "misses the optimum" in sentence
    assert play_to(space, 1000).profit < nqea.solve_exact(space.instance).profit


def test_studying_a_lesson_opens_all_its_instances_and_settings(open_lesson):
    space, lesson = CompareWorkspace(), LESSONS[EXPLORING]
    space.show_as_solved(*open_lesson("compare")["compare_request"])
    plan = space.plan(space.instances.chosen(None))
    recipes = [series.recipe for series in lesson.series.values()]
    assert list(plan.instances) == list(map(nqea.from_recipe, recipes))
    assert [cell.values()["no1_share"][0] for cell in plan.cells] == [0, 0.5, 0.9, 1]
    assert len(plan.seeds) == SEEDS


def test_the_player_asks_again_if_the_proof_ends_while_its_answer_is_made(slow_proof, monkeypatch):
    def message(space, _):
        search = proof_search.seek_proof(space.instance)
        if space.instance.recipe == recipe:
            slow_proof.set()
            wait_until(lambda: not search.searching)
        sent.append({"askIn": None})
        return sent[-1]

    recipe, sent = "pisinger-12-100-100-898", []
    monkeypatch.setattr(connection, "message", message)
    page = opened("nqea.ui.run.page.render()", recipe, landing_page="Learn")
    assert sent[-1]["askIn"]
    assert not page.run().exception
    assert not sent[-1]["askIn"]


def test_a_large_experiment_asks_for_its_proof_often_enough(slow_proof, monkeypatch):
    space, waits = CompareWorkspace(), []
    space.comparison.seeds = MAX_RUNS // 6
    plan = space.plan([nqea.from_recipe("pisinger-12-100-100-897")])
    space.comparison.experiment = Experiment(plan)
    monkeypatch.setattr(background, "watch", lambda *given: waits.append(given[-1]))
    opened(COMPARE, landing_page="Run", compare_workspace=space)
    assert 0 < waits[-1] < job.ASKED_SECONDS


def test_compare_tells_of_runs_that_fail_at_once(monkeypatch):
    def start_and_end(comparison, *given):
        start(comparison, *given)
        comparison.job.wait()

    start = Comparison.start
    monkeypatch.setattr(Comparison, "start", start_and_end)
    monkeypatch.setattr(Experiment, "run", lambda *_: (1 / number for number in [0]))
    page = AppTest.from_string(f"import nqea.ui.compare.page\n{COMPARE}", default_timeout=300)
    page.session_state["landing_page"] = "Run"
    assert "division by zero" in page.run().error[0].value


@pytest.mark.slow
def test_the_first_screen_loads_no_slow_package():
    script = (
        "import sys, nqea.ui.shell, nqea.ui.run.page;"
        "print({'pandas', 'openpyxl', 'scipy.stats', 'optuna'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set()\n"

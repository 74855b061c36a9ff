"""Nothing that had finished is lost to a touched control, an absent tab or an error."""

import threading
import time

import pytest
import streamlit as st
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.runtime.forward_msg_queue import ForwardMsgQueue
from streamlit.runtime.scriptrunner import RerunData, get_script_run_ctx
from streamlit.testing.v1 import AppTest

import nqea
from nqea.experiments import clique
from nqea.experiments.execute import pool
from nqea.experiments.execute.pool import Pool
from nqea.files.write import to_bytes
from nqea.instances.generators import GENERATORS, Generator
from nqea.instances.limits import LIMITS
from nqea.plots.lab import plan
from nqea.ui import closed_tabs, insides, proof_search
from nqea.ui.compare.workspace import CompareWorkspace
from nqea.ui.instances import editor
from nqea.ui.picker.file_reading import FileReading
from tests.waiting import wait_until


@pytest.fixture
def touch_during(monkeypatch):
    """Have the user touch some control during the first call of a slow function."""

    def patch(owner, name):
        slow = getattr(owner, name)

        def interrupted(*arguments, **keywords):
            monkeypatch.setattr(owner, name, slow)
            get_script_run_ctx().script_requests.request_rerun(RerunData())
            return slow(*arguments, **keywords)

        monkeypatch.setattr(owner, name, interrupted)

    return patch


def opened(call, recipe="tiny", **state):
    module = call.rsplit(".", 1)[0]
    page = AppTest.from_string(
        f"from nqea.ui.state import *\nimport {module}\ninstance = current_instance()\n{call}",
        default_timeout=300,
    )
    for name, value in state.items():
        page.session_state[name] = value
    page.run().session_state["workspace"].set_instance(nqea.from_recipe(recipe))
    return page.run()


def press(page, label):
    next(each for each in page.button if each.label == label).click().run()
    assert not page.exception
    return page.session_state["workspace"].instance


PICKER = "nqea.ui.picker.picker.instance_picker()"


def test_a_touch_while_generating_keeps_the_instance(touch_during):
    page = opened(PICKER, chosen_source="Generate")
    page.number_input[0].set_value(33)
    touch_during(Generator, "make")
    assert press(page, "Generate").size == 33
    touch_during(Generator, "make")
    page.selectbox[0].set_value("airports").run()
    assert page.session_state["workspace"].instance.recipe.startswith("airports")


def test_a_touch_while_reading_keeps_the_upload(touch_during):
    page = AppTest.from_string(
        f"import nqea.ui.picker.picker\nfrom nqea.ui.picker.step import *\nstep('Run')\n{PICKER}",
        default_timeout=300,
    )
    page.session_state["chosen_source"] = "Upload"
    page.run().file_uploader[0].upload("mine.json", to_bytes(nqea.generate(33), "json"))
    touch_during(FileReading, "read")
    assert page.run().session_state["workspace"].instance.size == 33
    assert page.session_state["tab"].has_work


def test_a_touch_while_applying_keeps_the_edit(touch_during, monkeypatch):
    page = opened("nqea.ui.instances.editor.editor()")
    monkeypatch.setattr(st, "data_editor", lambda grid, **_: grid.assign(weight="1"))
    touch_during(editor, "from_grid")
    assert page.run().session_state["workspace"].instance.weights.tolist() == [1] * 8


def test_a_touch_while_raising_k_does_not_end_it(touch_during):
    triangle = GENERATORS["subgraph"].make(items=3, k=2, density=100)
    page = opened("nqea.ui.instances.max_clique.max_clique(instance)", triangle.recipe)
    touch_during(clique, "solve")
    press(page, "Raise k")
    assert "All 3 nodes are joined" in page.markdown[0].value


@pytest.mark.parametrize("reply", ["file_urls_response", "backend_operation_response"])
def test_a_rerun_does_not_drop_the_reply_to_an_upload_or_a_download(reply):
    insides.keep_replies_through_reruns()
    queue = ForwardMsgQueue()
    queue.enqueue(message := ForwardMsg(**{reply: {}}))
    queue.clear(retain_lifecycle_msgs=True)  # as at the start of a rerun
    assert queue.flush() == [message]


def test_a_tune_waits_for_its_tab_and_its_answer_outlasts_a_cancelled_one(monkeypatch):
    space, away, passed = CompareWorkspace(), threading.Event(), []
    monkeypatch.setattr(pool, "monotonic", lambda: time.monotonic() + sum(passed))
    space.tune.time_limit, space.tune.iterations = 1, 5
    tuner = space.tune.plan([nqea.generate(20)])
    space.tune.start(tuner, Pool().client(away.is_set), lambda: True)
    wait_until(lambda: tuner.phase != "Getting ready")
    away.set()
    passed.append(5)  # seconds, which is more than the tune has
    assert tuner.progress < 1
    assert space.tune.job.running
    away.clear()
    wait_until(lambda: not space.tune.job.running)
    assert tuner.result is not None

    space.tune.time_limit = 1000
    space.tune.start(space.tune.plan([nqea.generate(20)]), Pool().client(), lambda: True)
    space.tune.job.cancel()
    space.tune.job.wait()
    assert space.tune.shown is tuner


@pytest.mark.parametrize(
    ("has_work", "memory", "minutes"), [(False, None, 2), (True, None, 30), (True, 1, 2)]
)
def test_a_tab_with_work_is_kept_longer_unless_memory_is_short(
    has_work, memory, minutes, monkeypatch
):
    monkeypatch.setattr(LIMITS, "memory_bytes", memory)
    freed, looks = [], 0
    tabs = {tab := closed_tabs.Tab(lambda: False, lambda: freed.append(1), has_work)}
    while not closed_tabs._look_at(tabs):
        assert tab.is_away()
        looks += 1
    assert (looks * 8, freed, tabs) == (60 * minutes, [1], set())  # a look every 8 seconds


@pytest.mark.parametrize(
    ("error", "words"), [(ValueError("no luck"), "no luck"), (MemoryError(), "memory ran out")]
)
def test_an_error_in_a_proof_is_shown_and_not_retried(error, words, monkeypatch):
    calls = []

    def fail(*_, **__):
        calls.append(1)
        raise error

    monkeypatch.setattr(proof_search, "solve_exact", fail)
    recipe = f"pisinger-12-100-100-{900 + len(words)}"
    page = opened("nqea.ui.instances.overview.headline(instance)", recipe)
    search = proof_search.search_of(nqea.from_recipe(recipe))
    wait_until(lambda: not search.searching)
    assert words in page.run().warning[0].value
    assert calls == [1]


def test_compare_shows_an_error_in_a_proof(monkeypatch):
    monkeypatch.setattr(proof_search, "solve_exact", lambda *_, **__: 1 / 0)
    instance = nqea.from_recipe("pisinger-12-100-100-899")
    search = proof_search.seek_proof(instance)
    wait_until(lambda: not search.searching)
    page = opened("nqea.ui.compare.page.render()", instance.recipe, landing_page="Run")
    assert any("division by zero" in each.value for each in page.warning)


def test_a_tab_that_is_back_after_it_was_given_up_has_its_runs_held_again():
    page = AppTest.from_string(
        "import streamlit as st, nqea.ui.session\n"
        "st.session_state.old = nqea.ui.session.client()\n"
        "st.session_state.tab.closed = True  # but Streamlit keeps the session\n"
        "st.session_state.new = nqea.ui.session.client()\n"
        "nqea.ui.session.this_tab().connected = lambda: False",
        default_timeout=300,
    ).run()
    assert not page.session_state["old"].is_away()
    assert page.session_state["new"].is_away()


def test_a_lab_file_stays_until_another_is_written(monkeypatch):
    monkeypatch.setattr("nqea.plots.lab.file.course", list)  # the lessons take most of the time
    monkeypatch.setattr(plan, "_PLANS", [plan.Plan(3, (0.1,))])
    page = opened("nqea.ui.run.lab_download.lab_download(workspace())", "table-v-20")
    space = page.session_state["workspace"]
    space.set_option("iterations", 2)
    page.run().button("lab_write").click().run()
    space.set_option("iterations", 3)
    writing = page.run().session_state["lab_file"]
    wait_until(lambda: not writing.job.running)
    assert "2 iterations" in writing.lab.html()
    assert [each.label for each in page.run().get("download_button")] == ["Download the lab"]
    assert page.button("lab_write").label == "Write it again with the new iterations"

    space.set_instance(nqea.from_recipe("table-v-50"))
    page.run().button("lab_write").click().run()
    page.session_state["lab_file"].job.cancel()
    assert [each.label for each in page.run().get("download_button")] == ["Download the lab"]
    assert "20 items" in page.caption[0].value

"""Background work runs while any tab wants it."""

import threading

import pytest
from streamlit.testing.v1 import AppTest

from nqea.paper.reproduction import QUICK
from nqea.ui import job as module
from nqea.ui.job import Job
from nqea.ui.paper import check


def until(event):
    while not event.wait(0.001):
        yield
    return "done"


def test_a_job_stops_with_the_last_tab_that_wants_it_and_goes_on_for_the_next():
    job, end, closed = Job(), threading.Event(), threading.Event()
    first, second = lambda: not closed.is_set(), lambda: True
    job.start(until(end), first)
    job.start(until(end), second)
    job.cancel(second)
    assert (job.runs_for(first), job.runs_for(second)) == (True, False)
    closed.set()
    assert job.wait(60) and not job.ended
    job.start(until(end), second)
    end.set()
    assert job.wait(60) and job.result == "done"


def test_a_job_that_is_no_longer_asked_for_stops(monkeypatch):
    monkeypatch.setattr(module, "ASKED_SECONDS", 0)
    job = Job()
    assert job.ask(until(threading.Event()))
    assert job.wait(60) and not job.ended


def test_a_failed_job_is_tried_again_only_at_a_users_word():
    job = Job()
    job.ask(1 / number for number in [0])
    job.wait()
    assert not job.ask(1 / number for number in [1])
    assert job.error == "division by zero"
    job.start(1 / number for number in [1])
    assert job.wait(60) and (job.finished, job.error) == (True, None)


@pytest.fixture
def larger_check(monkeypatch):
    quick, full, end = check.Check(QUICK), check.Check(QUICK), threading.Event()
    quick.work.finished = True
    monkeypatch.setattr(full.work, "run", lambda _: until(end))
    monkeypatch.setattr("nqea.ui.paper.page.checks", lambda: (quick, full))
    yield full
    end.set()


def test_a_second_visitor_cannot_cancel_the_first_ones_check(larger_check):
    script = "import nqea.ui.paper.page as page\npage.render()"
    first, second = (AppTest.from_string(script, default_timeout=300) for _ in range(2))
    first.run().button("paper_more").click().run()
    assert second.run().button("paper_more").click().run().button("paper_more").label == "Cancel"
    second.button("paper_more").click().run()
    assert larger_check.job.running
    assert any("another visitor" in each.value for each in second.caption)
    first.run().button("paper_more").click().run()
    assert larger_check.job.wait(60)

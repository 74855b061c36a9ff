from itertools import count

import pytest

import nqea
from nqea.instances.limits import LIMITS
from nqea.plots.lab.file import Lab

INSTANCE = nqea.from_recipe("table-v-50")


@pytest.fixture
def paced(monkeypatch):
    """``paced(seconds)`` makes a run of one iteration seem to take that long."""

    def pace(seconds):
        ticks = count()
        monkeypatch.setattr("nqea.plots.lab.plan.thread_time", lambda: seconds * next(ticks))

    return pace


@pytest.mark.parametrize(("seconds", "seeds", "rates"), [(0.05, 20, 7), (0.4, 10, 7), (3, 8, 5)])
def test_slower_runs_get_fewer_seeds_and_a_coarser_grid_and_it_says_so(
    paced, seconds, seeds, rates
):
    paced(seconds)
    plan = Lab(INSTANCE, 1).plan
    assert (plan.seeds, len(plan.rates)) == (seeds, rates)
    assert (f"{seeds} seeds and {rates} learning rates" in plan.note) == (seeds < 20)


def test_too_much_work_is_refused_before_it_begins(paced):
    paced(3)
    with pytest.raises(
        nqea.InputError, match="about 15 minutes of processor time, and the limit is 4"
    ):
        Lab(INSTANCE, 1, most_seconds=240)


def test_a_full_server_writes_no_lab(monkeypatch):
    lab = Lab(INSTANCE, 1)
    monkeypatch.setattr(LIMITS, "memory_bytes", 1)
    with pytest.raises(nqea.InputError, match="too little memory left for a lab file"):
        next(lab.steps())

"""Released links and released experiments, which only the app opens."""

import re

import pandas as pd
import pytest
from playwright.sync_api import expect

import nqea
from nqea.words import percent
from tests.browser.actions import (
    chart,
    download,
    give,
    metric,
    play_to_the_end,
    race_gaps,
    run_to_the_end,
)
from tests.browser.lab import INSTANCE, ITERATIONS
from tests.released import second, third
from tests.released.contents import FILES, LINK, expected


def test_a_released_link_gives_its_run(open_app):
    assert run_to_the_end(open_app(LINK)) == f"{expected('link'):,}"


@pytest.mark.parametrize(
    ("folder", "about"),
    [(FILES, "2 instances · 3 seeds"), (second.FILES, "8 seeds"), (third.FILES, "9 seeds")],
)
def test_a_released_experiment_opens_whole(open_app, tmp_path, folder, about):
    page = open_app("compare")
    page.get_by_text("Open a saved experiment").click()
    give(page.locator(".st-key-saved_experiment input"), folder / "experiment.json")
    expect(page.get_by_text(about).first).to_be_visible()
    page.get_by_role("button", name="Export").click()
    now = pd.read_csv(download(page, "Runs as CSV", tmp_path))
    then = pd.read_csv(folder / "experiment.csv")
    pd.testing.assert_frame_equal(now[then.columns], then)


@pytest.mark.parametrize(("link", "profit"), second.expected("links").items())
def test_a_released_link_that_names_no_instance_keeps_its_own(open_app, link, profit):
    assert run_to_the_end(open_app(link)) == f"{profit:,}"


@pytest.mark.parametrize(("link", "profits"), second.expected("races").items())
def test_a_released_link_gives_its_race(open_app, link, profits):
    page = open_app(link)
    play_to_the_end(page, "race")
    optimum = second.expected("optima")[re.search(r"instance=([\w-]+)", page.url)[1]]
    assert race_gaps(page) == [percent(100 * (1 - profit / optimum)) for profit in profits]


def test_released_fragments_open_their_part_of_a_lab_file(new_tab, lab_file):
    page = new_tab(lab_file.as_uri(), offline=True)
    chart(page, "map")
    for fragment, options in third.expected("fragments").items():
        page.evaluate("fragment => location.hash = fragment", fragment)
        run = nqea.solve(INSTANCE, "faithful", iterations=ITERATIONS, **options)
        expect(metric(page, "Best profit")).to_have_text(f"{run.profit:,}")
        expect(page.get_by_role("alert")).to_be_hidden()
    expect(page.get_by_role("button", name="Leave")).to_be_visible()
    for race, lane in third.expected("races").items():
        page.evaluate("race => location.hash = `race=${race}`", race)
        expect(chart(page, "race")).to_contain_text(lane)
    for step in third.expected("steps"):
        page.evaluate("step => location.hash = `step=${step}`", step)
        expect(page.locator("article")).to_have_attribute("data-step", step)

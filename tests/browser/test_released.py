"""Released links and released experiments, which only the app opens."""

import re

import pandas as pd
import pytest
from playwright.sync_api import expect

from nqea.words import percent
from tests.browser.actions import download, give, play_to_the_end, race_gaps, run_to_the_end
from tests.released import second
from tests.released.contents import FILES, LINK, expected


def test_a_released_link_gives_its_run(open_app):
    assert run_to_the_end(open_app(LINK)) == f"{expected('link'):,}"


@pytest.mark.parametrize(
    ("folder", "about"), [(FILES, "2 instances · 3 seeds"), (second.FILES, "8 seeds")]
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

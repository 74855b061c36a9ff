"""A released link and a released experiment, which only the app opens."""

import pandas as pd
from playwright.sync_api import expect

from tests.browser.actions import download, give, run_to_the_end
from tests.released.contents import FILES, LINK, expected


def test_a_released_link_gives_its_run(open_app):
    assert run_to_the_end(open_app(LINK)) == f"{expected('link'):,}"


def test_a_released_experiment_opens_whole(open_app, tmp_path):
    page = open_app("compare")
    page.get_by_text("Open a saved experiment").click()
    give(page.locator(".st-key-saved_experiment input"), FILES / "experiment.json")
    expect(page.get_by_text("2 instances · 3 seeds")).to_be_visible()
    page.get_by_role("button", name="Export").click()
    now = pd.read_csv(download(page, "Runs as CSV", tmp_path))
    then = pd.read_csv(FILES / "experiment.csv")
    pd.testing.assert_frame_equal(now[then.columns], then)

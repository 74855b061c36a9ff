import json

from playwright.sync_api import expect

import nqea
from tests.browser.actions import button, give, more_settings
from tests.released.third import FILES


def test_an_opened_file_says_where_its_numbers_come_from_and_can_be_checked(open_app, tmp_path):
    saved = json.loads((FILES / "experiment.json").read_bytes())
    saved["runs"][5]["profit"] -= 1
    page = open_app("compare?seeds=1&iterations=1")
    page.get_by_text("Open a saved experiment").click()
    edited = {"name": "*a*.json", "mimeType": "text/plain", "buffer": json.dumps(saved).encode()}
    give(page.locator(".st-key-saved_experiment input"), edited)
    expect(note := page.get_by_text("These numbers come from")).to_contain_text("*a*.json")
    button(page, "Check by running it again").click()
    expect(note).to_contain_text("It does not reproduce. For “Genetic, restarts” with seed 1")

    (run := nqea.Run(nqea.generate(30))).advance(5)  # the page searches on from here by itself
    nqea.save_run(run.result(), tmp_path / "paused.gz")
    page.goto(page.url.partition("compare")[0])
    more_settings(page)
    page.get_by_text("Open a saved run").click()
    give(page.locator(".st-key-saved_run input"), tmp_path / "paused.gz")
    button(page, "Check by running it again").click()
    expect(note).to_contain_text("It reproduces")
    button(page, "New seed").click()
    expect(note).to_be_hidden()

import re
import time

import pandas as pd
import psutil
import pytest
from playwright.sync_api import expect

from nqea.instances.samples import SAMPLE_FILES
from nqea.paths import SAMPLES
from tests.browser.actions import chart, choose, download, go_to, metric, run_to_the_end


@pytest.fixture
def open_compare(open_app):
    def open_tab():
        page = open_app()
        go_to(page, "Compare")
        expect(page.get_by_text("A first look")).to_be_visible()
        return page

    return open_tab


def enter(page, label, text, role="spinbutton"):
    field = page.get_by_role(role, name=label, exact=True)
    field.fill(text)
    field.press("Enter")


def press(page, name):
    page.get_by_role("button", name=name).click()


def runs_done(page):
    text = page.get_by_text(re.compile(r"[\d,]+ of [\d,]+ runs")).inner_text()
    return int(re.search(r"([\d,]+) of [\d,]+ runs", text)[1].replace(",", ""))


def test_fig_3_is_drawn_edited_exported_and_opened_again(open_compare, new_tab, tmp_path):
    page, name = open_compare(), "**<b>mine</b>**"
    enter(page, "Name", name, "textbox")
    expect(chart(page, "convergence").locator(".legendtext").first).to_have_text(name)
    enter(page, "Seeds", "10")
    press(page, "Run 10 seeds")
    expect(page.get_by_text("Mann–Whitney tests over 10 seeds")).to_be_visible()
    assert chart(page, "convergence").locator(".legendtext").all_text_contents()[1:] == [
        *("NO1 70 %", "NO1 50 %", "NO1 30 %", "NO1 10 %", "Staged"),
        *("diagonal greedy", "marginal greedy", "greedy + swaps"),
    ]
    expect(page.locator(".nqea-table tbody td:nth-child(7)")).to_have_text(["10/0/0"] * 6)
    table = page.locator(".nqea-table").inner_text()
    assert name in table

    press(page, "Export")
    runs, copied = pd.read_csv(download(page, "Runs as CSV", tmp_path)), {}
    exec(page.locator("code.language-python").inner_text(), copied)
    assert list(copied["runs"]["profit"]) == list(runs["profit"])
    assert len(runs) == 60
    saved = download(page, "Experiment, to open again", tmp_path)
    report = new_tab(download(page, "Report as HTML", tmp_path).as_uri(), offline=True)
    expect(report.get_by_role("figure")).to_have_count(6)
    expect(report.get_by_role("cell", name=name)).to_be_visible()

    other = open_compare()
    assert name not in other.locator("body").inner_text()
    other.get_by_text("Open a saved experiment").click()
    upload = other.locator("input[type=file]")
    upload.set_input_files({"name": "notes.json", "mimeType": "text/plain", "buffer": b"{}"})
    expect(other.get_by_text("is not a saved experiment")).to_be_visible()
    upload.set_input_files(saved)
    expect(other.locator(".nqea-table")).to_have_text(table, use_inner_text=True)


def test_a_sweep_goes_on_elsewhere_is_cancelled_and_opens_a_cell(open_compare, tmp_path):
    page = open_compare()
    page.get_by_text("Sweep", exact=True).click()
    chart(page, "sweep")
    enter(page, "Seeds", "110")
    press(page, "Run 110 seeds")
    expect(page.get_by_text(re.compile(r"of 4,620 runs · about .* left"))).to_be_visible()
    before = runs_done(page)
    go_to(page, "Run")
    chart(page, "best-profit")
    go_to(page, "Compare")
    expect(page.get_by_text(re.compile(r"· \d+ seeds ·"))).to_be_visible()
    press(page, "Cancel")
    expect(page.get_by_text("Stopped after")).to_be_visible()
    kept = runs_done(page)
    assert before < kept < 4620
    expect(page.get_by_role("button", name="Continue")).to_be_enabled()

    press(page, "Export")
    runs = pd.read_csv(download(page, "Runs as CSV", tmp_path))
    assert len(runs) == kept
    page.keyboard.press("Escape")
    area = chart(page, "sweep").locator(".nsewdrag")
    box = area.bounding_box()
    area.click(position={"x": box["width"] * 1.5 / 7, "y": box["height"] * 1.5 / 6}, force=True)
    expect(page.get_by_role("slider", name="NO1 share")).to_have_attribute("aria-valuetext", "10 %")
    cell = runs.query("configuration == 'NO1 10 %, Δθ 0.01π' and seed == 0")
    assert run_to_the_end(page) == f"{cell['profit'].item():,}"
    expect(metric(page, "Iteration")).to_have_text(f"{cell['iterations'].item():,}")


def test_a_closed_tab_stops_its_work_on_a_set(open_compare, server):
    def busy():
        before = sum(process.cpu_times()[:2])
        time.sleep(1)
        return sum(process.cpu_times()[:2]) - before > 0.05

    page, process = open_compare(), psutil.Process(server.pid)
    choose(page, "Run on", "A set of files")
    expect(page.get_by_text("Add the files of the set")).to_be_visible()
    files = [SAMPLES / SAMPLE_FILES[key] for key in ("table-v-20", "table-v-50")]
    page.locator("input[type=file]").first.set_input_files(files)
    expect(page.get_by_text("2 instances · 4 seeds")).to_be_visible()
    enter(page, "Budget (iterations)", "1000000")
    enter(page, "Seeds", "99")
    press(page, "Run 99 seeds")
    expect(page.get_by_role("button", name="Cancel")).to_be_visible()
    assert busy()
    page.close()
    assert any(not busy() for _ in range(20))

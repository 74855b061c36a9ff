import re
import time
from urllib.parse import parse_qsl, urlsplit

import pandas as pd
import psutil
import pytest
from playwright.sync_api import expect

import nqea
from nqea.files.samples import SAMPLE_FILES
from nqea.paths import SAMPLES
from nqea.solver.option_text import parse
from nqea.solver.options import OPTIONS
from tests.browser.actions import chart, choose, download, give, go_to, metric, run_to_the_end


@pytest.fixture
def open_compare(open_app):
    def open_tab():
        page = open_app("?instance=table-v-100")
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
    enter(page, "Seeds", "9")
    expect(page.get_by_text("With 9 seeds, a difference is likely")).to_be_visible()
    press(page, "Run 9 seeds")
    expect(page.get_by_text("over 9 seeds, at the 5 % level")).to_be_visible()
    enter(page, "Seeds", "10")
    press(page, "Run 10 seeds")
    expect(page.get_by_text("over 10 seeds, at the 0.5 % level")).to_be_visible()
    expect(chart(page, "pairs").locator(".ytick text")).to_have_count(6)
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

    questions = []
    page.on("dialog", lambda dialog: (questions.append(dialog.type), dialog.accept()))
    page.reload()
    expect(page.get_by_text("A first look, with 8 of the 10 seeds")).to_be_visible()
    expect(page.get_by_role("textbox", name="Name")).to_have_value(name)
    assert questions == ["beforeunload"]
    enter(page, "Seeds", "11")
    press(page, "Run 11 seeds")
    expect(page.get_by_text("over 11 seeds, at the 0.17 % level")).to_be_visible()

    other = open_compare()
    assert name not in other.locator("body").inner_text()
    other.get_by_text("Open a saved experiment").click()
    upload = other.locator("input[type=file]")
    give(upload, {"name": "notes.json", "mimeType": "text/plain", "buffer": b"{}"})
    expect(other.get_by_text("is not a saved experiment")).to_be_visible()
    give(upload, saved)
    expect(other.locator(".nqea-table")).to_have_text(table, use_inner_text=True)


def test_the_conclusion_is_that_of_compare_and_a_remedy_takes_one_press(open_app):
    def verdict(configurations, iterations):
        """A link that names no instance and no unit: 100 items, and a budget of evaluations."""
        runs = nqea.compare(
            nqea.from_recipe("table-v-100"), configurations, 8, iterations=iterations
        )
        return nqea.verdict(runs).sentence.split(" NQEA has the")[0]  # the page says that below

    listed = {"a": {"preset": "faithful"}, "b": {"preset": "faithful", "learning_rate": 0.003}}
    configs = "config=a: preset=faithful&config=b: preset=faithful learning_rate=0.003"
    page = open_app(f"compare?experiment=custom&{configs}&seeds=8&iterations=2")
    said, lost = page.locator("[data-conclusion]"), verdict(listed, 2)
    assert "no clear difference" in lost and "Marginal greedy wins" in lost
    expect(said).to_have_text(lost)
    press(page, "4 times the budget")
    expect(said).to_have_text(verdict(listed, 8))
    press(page, "Local search (hybrid)")
    expect(said).to_contain_text("“With local search” has the smallest mean gap. It does better")
    expect(page.get_by_role("button", name="times the budget")).to_have_count(0)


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
    area.click(position={"x": box["width"] * 4.5 / 6, "y": box["height"] * 1.5 / 7}, force=True)
    expect(page.get_by_role("slider", name="Explore")).to_have_attribute(
        "aria-valuetext", "NO1 10 %"
    )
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
    give(page.locator("input[type=file]").first, files)
    expect(page.get_by_text("2 instances · 4 seeds")).to_be_visible()
    enter(page, "Iterations a run", "1000000")
    enter(page, "Seeds", "99")
    press(page, "Run 99 seeds")
    expect(page.get_by_role("button", name="Cancel")).to_be_visible()
    assert busy()
    page.close()
    assert any(not busy() for _ in range(20))


def test_three_uploaded_files_are_tuned_and_watched_on_run(open_app, tmp_path):
    instances = [nqea.generate(100, density=50, index=index) for index in (1, 2, 3)]
    files = [tmp_path / name for name in ("a.txt", "b.json", "c.csv")]
    for instance, path in zip(instances[:2], files, strict=False):
        nqea.write_instance(instance, path)
    files[2].write_text("name,weight,profit\nrope,2,3\ntent,4,5\nlamp,3,4\n")
    baseline = "weak: preset=faithful learning_rate=0 no1_share=1"
    page = open_app(f"compare?experiment=tune&set=own&iterations=300&config={baseline}")
    give(page.get_by_test_id("stSidebar").locator("input[type=file]").first, files)
    enter(page, "Capacity for this file", "5")
    page.get_by_role("button", name="Use this reading").click()
    expect(page.get_by_text("on these 3 instances")).to_be_visible()
    press(page, "Search for 30 s")
    chart(page, "effect-learning_rate")
    press(page, "Cancel")
    expect(page.get_by_text("None was confirmed")).to_be_visible()

    enter(page, "Time limit (s)", "8")
    press(page, "Search for 8 s")
    sentence = page.get_by_text("Use an NO1 share").inner_text()
    chart(page, "confirmation")
    press(page, "Watch these settings on Run")
    shown = run_to_the_end(page)
    query = dict(parse_qsl(urlsplit(page.url).query))
    assert f"a learning rate of {query['learning_rate'].replace('pi', 'π')}:" in sentence
    options = {name: parse(OPTIONS[name], query[name]) for name in query.keys() & OPTIONS.keys()}
    assert (options["preset"], options["iterations"]) == ("faithful", 300)
    assert shown == f"{nqea.solve(instances[0], **options).profit:,}"

import json
import re
import subprocess
import sys

import pytest
from playwright.sync_api import expect

import nqea
from nqea.instances.samples import sample
from tests.browser.actions import button, chart, choose, go_to, metric, run_to_the_end, upload

CHARTS = ("best-profit", "qubits-now", "qubit-history", "improvements", "settling")

# On every animation frame: is each chart still the same drawing, and is there data in it?
WATCH = """() => {
  const charts = [...document.querySelectorAll("[data-chart]")];
  const drawings = charts.map((chart) => chart.querySelector(".main-svg"));
  window.seen = { updates: 0, faults: [] };
  charts[0].on("plotly_react", () => seen.updates++);
  const look = () => {
    charts.forEach((chart, index) => {
      if (!drawings[index].isConnected) seen.faults.push(`chart ${index} rebuilt`);
      if (!chart.querySelector(".trace, .hm image")) seen.faults.push(`chart ${index} blank`);
    });
    requestAnimationFrame(look);
  };
  look();
}"""


def x_range(element):
    return element.evaluate("chart => chart._fullLayout.xaxis.range")


def iteration(page):
    return int(metric(page, "Iteration").inner_text().replace(",", ""))


def test_an_uploaded_file_gives_the_profit_of_the_command_line(open_app, tmp_path):
    path = tmp_path / "mine.txt"
    nqea.write_instance(nqea.generate(120, 100, 50, index=7), path)
    command = [sys.executable, "-m", "nqea", "solve", path, "--seed", "3", "--json"]
    expected = json.loads(subprocess.check_output(command))

    page = open_app()
    upload(page, path)
    expect(page.get_by_text(f"capacity {expected['capacity']:,}").first).to_be_visible()
    page.get_by_role("spinbutton", name="Seed").fill("3")
    page.keyboard.press("Enter")
    assert run_to_the_end(page) == f"{expected['profit']:,}"
    expect(page.get_by_text(f"Chosen items: {len(expected['selected'])} of 120")).to_be_visible()
    expect(chart(page, "best-profit")).to_contain_text("proven optimum")
    button(page, "Share").click()
    expect(page.get_by_text("does not carry an uploaded")).to_be_visible()


def test_charts_hold_still_and_controls_answer_while_a_run_plays(open_app):
    page = open_app("?instance=table-v-100&no1_share=0.5")
    best, *_ = (chart(page, key) for key in CHARTS)
    page.evaluate(WATCH)
    choose(page, "Speed", "Very slow")
    button(page, "Run").click()
    # A browser that falls behind must skip frames, not lose its charts.
    throttle = page.context.new_cdp_session(page)
    throttle.send("Emulation.setCPUThrottlingRate", {"rate": 4})
    page.wait_for_function("seen.updates > 8")
    throttle.send("Emulation.setCPUThrottlingRate", {"rate": 1})

    whole, box = x_range(best), best.locator(".nsewdrag").bounding_box()
    page.mouse.move(box["x"] + 20, box["y"] + 20)
    page.mouse.down()
    page.mouse.move(box["x"] + 200, box["y"] + 150, steps=4)
    page.mouse.up()
    zoomed = x_range(best)
    assert zoomed[1] < whole[1] / 2

    page.get_by_role("slider", name="NO1 share").press("ArrowRight")
    page.get_by_role("slider", name="Learning rate").press("ArrowRight")
    page.wait_for_function(
        "chart => ['NO1 51 %', 'Δθ 0.002π'].every("
        "text => chart.layout.annotations.some(label => label.text.includes(text)))",
        arg=best.element_handle(),
    )
    page.wait_for_function(f"seen.updates > {page.evaluate('seen.updates') + 3}")
    button(page, "Pause").click()
    expect(page.get_by_text("Paused at iteration")).to_be_visible()
    expect(page).to_have_url(re.compile(r"no1_share=0.5&changes=\d+:no1_share%3D0.51"))
    assert x_range(best) == zoomed
    assert page.evaluate("seen.faults") == []

    paused_at = iteration(page)
    button(page, "Step").click()
    expect(metric(page, "Iteration")).to_have_text(str(paused_at + 1))
    button(page, "Reset").click()
    expect(metric(page, "Iteration")).to_have_text("0")


def test_controls_that_the_page_moves_are_not_taken_for_edits(open_app):
    page = open_app("?iterations=20000")
    chart(page, "best-profit")
    choose(page, "Speed", "Slow")
    button(page, "Run").click()
    expect(metric(page, "Iteration")).not_to_have_text("0")
    page.get_by_role("radio", name="Fixed ratio").click()
    page.get_by_role("slider", name="NO1 share").press("Home")
    choose(page, "Preset", "hybrid")
    expect(page.get_by_text("wait for the next run")).to_be_visible()
    expect(metric(page, "Iteration")).not_to_have_text(metric(page, "Iteration").inner_text())
    button(page, "Pause").click()
    changes = re.findall(r"run\.change\((.*)\)", page.locator("code.language-python").inner_text())
    assert [change.split("=")[0] for change in changes] == ["no1_share"] * 2
    assert changes[1] == "no1_share=0"


def test_scrubbing_earlier_runs_and_a_change_of_page(open_app):
    history = nqea.solve(sample("table-v-100")).history
    page = open_app()
    assert run_to_the_end(page) == f"{history['best_profit'].iloc[-1]:,}"
    page.get_by_role("slider", name="Iteration shown").fill("10")
    expect(metric(page, "Best profit")).to_have_text(f"{history['best_profit'][10]:,}")

    button(page, "Reset").click()
    choose(page, "Preset", "literal")
    profit = run_to_the_end(page)
    go_to(page, "Instances")
    expect(page.get_by_text("Profit matrix")).to_be_visible()
    expect(page.get_by_role("radio", name="Sample")).to_be_checked()
    go_to(page, "Run")
    expect(metric(page, "Best profit")).to_have_text(profit)
    expect(page.get_by_role("combobox", name="Preset")).to_have_value("literal")
    expect(chart(page, "best-profit")).to_contain_text("1: paper")
    button(page, "Clear earlier runs").click()
    expect(chart(page, "best-profit")).not_to_contain_text("1: paper")


def test_the_presentation_view_is_driven_by_keys(open_app):
    page = open_app("?view=present&iterations=100000", viewport={"width": 1280, "height": 720})
    expect(chart(page, "large-best-profit")).to_be_in_viewport(ratio=1)
    page.keyboard.press("ArrowRight")
    expect(metric(page, "Iteration")).to_have_text("1")
    page.get_by_role("slider", name="Iteration shown").click()
    expect(page.get_by_role("slider", name="Iteration shown")).not_to_be_focused()
    page.keyboard.press("Space")
    expect(page.get_by_role("button", name=re.compile("^Pause"))).to_be_visible()
    page.keyboard.press("Backspace")
    expect(metric(page, "Iteration")).to_have_text("0")
    page.keyboard.press("Escape")
    expect(page.get_by_role("spinbutton", name="Iterations")).to_have_value("100000")
    button(page, "Present").click()
    expect(page.get_by_test_id("stSidebar")).to_be_hidden()


def test_names_stay_text(open_app, tmp_path):
    title = "**a** <i>b</i> :red[c] www.example.org :smile: -> $x$"
    names = ["<b>x</b>", "=1+1", "%{y}"]
    instance = nqea.Instance([[1] * 3] * 3, [1] * 3, 3, name=title, item_names=names)
    nqea.write_instance(instance, tmp_path / "odd.json")
    page = open_app()
    upload(page, tmp_path / "odd.json")
    status = page.locator(".st-key-status")
    expect(status).to_contain_text("capacity 3")
    assert title in status.inner_text().replace("\u2060", "")
    expect(status.locator("a")).to_have_count(0)
    expect(chart(page, "qubits-now").locator(".xtick")).to_have_text(names)


@pytest.mark.parametrize("suffix", ["png", "svg"])
def test_charts_download(open_app, suffix):
    page = open_app()
    element = chart(page, "best-profit")
    element.hover()
    with page.expect_download() as download:
        element.get_by_label(f"Download as {suffix.upper()}").click()
    assert download.value.suggested_filename == f"best-profit.{suffix}"
    assert suffix.encode() in download.value.path().read_bytes()[:8].lower()

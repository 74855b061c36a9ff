"""The lab file, with the network off. test_lessons.py goes through its lessons."""

import math
import re

import pandas as pd
from playwright.sync_api import expect

import nqea
from nqea.plots.run.settings_map import RATES, SHARES
from nqea.plots.style import stretched
from nqea.words import percent
from tests.browser.actions import (
    button,
    chart,
    download,
    head,
    metric,
    race_gaps,
    scrub_to,
    set_speed,
)
from tests.browser.lab import INSTANCE, ITERATIONS, NAME, as_exercise, sandboxed

OPTIONS = {"preset": "faithful", "iterations": ITERATIONS}
# Chooses each cell in turn, and gives its run's final profit and its conclusion.
EVERY_CELL = """async (map) => {
  const player = document.querySelector(".nqea-player"), found = [];
  for (const customdata of map.data[0].customdata.flat()) {
    map.emit("plotly_click", { points: [{ customdata }] });
    while (player.dataset.cell !== String(customdata)) await new Promise((go) => setTimeout(go));
    const texts = player.querySelectorAll("dl > :nth-child(2) dd, [data-conclusion]");
    found.push([...texts].map((text) => text.textContent));
  }
  return found;
}"""


def test_every_cell_has_the_run_of_solve_and_the_colour_of_compare(new_tab, lab_file):
    page = new_tab(lab_file.as_uri(), offline=True)
    shades = chart(page, "map").evaluate("map => map.data[0].z.flat()")
    shown = chart(page, "map").evaluate(EVERY_CELL)
    sweep = {"no1_share": SHARES, "learning_rate": RATES}
    runs = nqea.compare(INSTANCE, {"NQEA": OPTIONS}, seeds=20, sweep=sweep)
    optimum = nqea.solve_exact(INSTANCE).profit
    gaps = 100 * (1 - runs.groupby("configuration", sort=False)["profit"].median() / optimum)
    cells = [(share, rate) for share in SHARES for rate in RATES]
    assert gaps.nunique() > 10
    for (share, rate), gap, shade, (profit, said) in zip(cells, gaps, shades, shown, strict=True):
        run = nqea.solve(INSTANCE, no1_share=share, learning_rate=rate, **OPTIONS)
        assert profit == f"{run.profit:,}"
        assert math.isclose(shade, -stretched(gap), abs_tol=1e-9)
        assert f"the median ends {percent(gap)} below the proven optimum" in said
    assert NAME in page.locator("#top").inner_text()
    expect(page.locator("footer")).to_contain_text("computed ahead by NQEA Lab 1.")


def test_the_fragment_the_keys_and_the_sliders_choose_a_cell_at_one_moment(new_tab, lab_file):
    def shows(share, turns):
        run = nqea.solve(INSTANCE, no1_share=share, learning_rate=turns * math.pi, **OPTIONS)
        expect(page).to_have_url(re.compile(f"#no1_share={share}&learning_rate={turns}pi$"))
        expect(metric(page, "Best profit")).to_have_text(f"{run.history['best_profit'][9]:,}")
        assert head(page) == 9

    page = new_tab(f"{lab_file.as_uri()}#no1_share=0.7&learning_rate=0.01pi", offline=True)
    chart(page, "map")
    scrub_to(page, 9)
    shows(0.7, 0.01)
    chart(page, "map").press("ArrowRight")
    shows(0.7, 0.05)
    page.get_by_role("slider", name="Explore").press("End")
    shows(0.1, 0.05)
    chart(page, "map").locator(".heatmap-label").nth(2 * len(RATES) + 3).click(force=True)
    shows(0.5, 0.001)
    page.evaluate("location.hash = 'no1_share=0.33&learning_rate=0.012pi'")
    shows(0.3, 0.01)
    expect(page.get_by_role("alert")).to_contain_text("nearest")
    page.evaluate("location.hash = 'no1_share=0.9&learning_rate=0.01pi&seed=0&preset=faithful'")
    shows(0.9, 0.01)
    expect(page.get_by_role("alert")).to_be_hidden()
    page.evaluate("location.hash = 'race=algorithm&learning_rate=0.05pi'")
    expect(page.get_by_role("alert")).to_contain_text("nearest")
    button(page, "Theme").click()
    expect(page.locator("html")).to_have_css("background-color", "rgb(17, 18, 26)")
    page.evaluate("location.hash = 'step=Qubit'")
    expect(page.locator("article")).to_have_attribute("data-step", "Qubit")
    button(page, "Next: String").click()
    page.go_back()
    expect(page.locator("article")).to_have_attribute("data-step", "Qubit")


def test_an_exercise_uncovers_the_cells_that_are_played_and_remembers_them(
    new_tab, lab_file, tmp_path
):
    page = new_tab(as_exercise(lab_file).as_uri(), offline=True)
    covered = chart(page, "map").locator(".heatmap-label", has_text="?")
    expect(covered).to_have_count(42)
    expect(page.get_by_role("option", name="Race")).to_have_text(["Race algorithms"])
    expect(page.locator("[data-conclusion]")).to_have_text("")
    expect(chart(page, "best-profit")).not_to_contain_text("Typical")
    set_speed(page, "As fast as possible")
    covered.nth(3).click(force=True)
    expect(covered).to_have_count(41)
    expect(page.locator("[data-conclusion]")).to_contain_text("20 seeds")
    page.goto(page.url.split("#")[0] + "#step=Experiments")
    page.get_by_text("In between").click()
    button(page, "Run it").click()
    page.reload()
    expect(page.get_by_text("As you predicted")).to_be_visible()
    page.get_by_label("What to watch").select_option("map")
    expect(page.get_by_text("You have tried 1 of the 42 cells.")).to_be_visible()
    tried, predicted = pd.read_csv(download(page, "Save as CSV", tmp_path)).to_dict("records")
    runs = nqea.compare(INSTANCE, {"it": OPTIONS | {"no1_share": 0.1}}, seeds=20)
    gap = 100 * (1 - runs["profit"].median() / nqea.solve_exact(INSTANCE).profit)
    assert (tried["no1_share"], tried["learning_rate"]) == (0.1, "0.001pi")
    assert math.isclose(tried["median_gap_percent"], gap, abs_tol=1e-6)
    assert (predicted["prediction"], predicted["right"]) == ("In between", "yes")


def test_a_page_that_may_run_no_script_says_so(new_tab, lab_file):
    expect(
        new_tab(lab_file.as_uri(), java_script_enabled=False).locator("#blocked")
    ).to_be_visible()


def test_the_races_play_in_a_sandboxed_frame_and_fit_a_projector(new_tab, lab_file):
    page = new_tab(sandboxed(lab_file), offline=True, viewport={"width": 1280, "height": 720})
    frame = page.frame_locator("iframe")
    chart(frame, "map")
    set_speed(frame, "As fast as possible")
    button(frame, "Present").click()
    for race, lanes in (("ratios", "NO1"), ("learning rates", "Δθ"), ("algorithms", "PBIL")):
        frame.get_by_label("What to watch").select_option(label=f"Race {race}")
        expect(chart(frame, "race")).to_contain_text(lanes)
        expect(frame.locator("[data-conclusion]")).to_contain_text("over 20 seeds")
        expect(frame.locator("[data-conclusion]")).to_be_in_viewport(ratio=1)
        assert chart(frame, "race").bounding_box()["height"] >= 0.6 * 720
    expect(frame.locator("#blocked")).to_have_count(0)
    genetic = nqea.solve(INSTANCE, algorithm="genetic", iterations=ITERATIONS * 11 // 21)
    optimum = nqea.solve_exact(INSTANCE).profit
    assert race_gaps(frame)[-1] == percent(100 * (1 - genetic.profit / optimum))

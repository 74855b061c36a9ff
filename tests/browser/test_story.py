"""The first minute on Run: what is in sight, and what the conclusions say."""

import math
import re
from pathlib import Path

import pandas as pd
from playwright.sync_api import expect

import nqea
from nqea.solver.result import timeline_of
from nqea.solver.rewind import result_until
from nqea.teaching.observed import what_operators_did
from nqea.words import percent
from tests.browser.actions import (
    button,
    chart,
    choose,
    conclusion,
    download,
    head,
    metric,
    play_to_the_end,
    scrub_to,
    upload,
)

INSTANCE = nqea.from_recipe("table-v-200")
GREEDY = nqea.greedy(INSTANCE).profit
LOOKS = Path(__file__).with_name("looks.js").read_text(encoding="utf-8")
LAPTOP, PHONE = {"width": 1280, "height": 720}, {"width": 390, "height": 844}


def seeds_of(instance, **options):
    options = {"preset": "faithful", "iterations": 1000} | options
    return nqea.compare(instance, {"it": options}, seeds=20)


def assert_whole(page, *keys):
    """The sliders, these charts and the conclusion are in sight, and all text can be read."""
    sliders = page.locator(".sliders [type=range]:visible")
    shown = [sliders.first, sliders.last, *(chart(page, key) for key in keys)]
    for element in [*shown, page.locator("[data-conclusion]")]:
        expect(element).to_be_in_viewport(ratio=0.99)
    assert page.evaluate(f"{LOOKS}.faintTexts()") == []


def test_the_opening_run_wins_a_moved_slider_loses_and_a_remedy_mends_that(open_app):
    page = open_app(viewport=LAPTOP)
    expect(chart(page, "best-profit")).to_contain_text("Typical of 20 seeds")
    assert len(page.evaluate(f"{LOOKS}.controls()")) <= 27
    play_to_the_end(page)
    run, runs = nqea.solve(INSTANCE, "faithful"), seeds_of(INSTANCE)
    passed = run.history["iteration"][run.history["best_profit"] > GREEDY].min()
    assert conclusion(page) == (
        f"This run passed greedy at iteration {passed} and ended "
        f"{percent(100 * (run.profit / GREEDY - 1))} above it, {percent(runs['gap_percent'][0])} "
        f"below the proven optimum. With these settings, "
        f"{(runs['profit'] > GREEDY).sum()} of 20 seeds beat greedy, and the median ends "
        f"{percent(runs['gap_percent'].median())} below the proven optimum, so this run is "
        f"typical. {what_operators_did(run)}"
    )
    assert_whole(page, "best-profit", "qubits-now", "trials")
    expect(page.get_by_text("That is more than the chart shows")).to_be_visible()
    expect(button(page, "Best selection (CSV)")).to_be_hidden()
    for iteration in (237, 1000):  # the first has gains in sight
        scrub_to(page, iteration)
        drawn = nqea.plot(result_until(run, iteration), "trials").layout
        expect(chart(page, "trials")).to_have_attribute("aria-label", drawn.meta["alt"])
        words = [each.text for each in drawn.annotations[1:]]
        expect(chart(page, "trials").locator(".end-labels text")).to_have_text(words)

    page.get_by_role("slider", name="Learning rate").press("End")
    expect(page.locator("[data-conclusion]")).to_contain_text("Greedy wins")
    runs, said = seeds_of(INSTANCE, learning_rate=0.5 * math.pi), conclusion(page)
    assert f"ended {percent(100 * (1 - runs['profit'][0] / GREEDY))} below it" in said
    assert f"{(runs['profit'] > GREEDY).sum()} of 20 seeds beat greedy" in said
    assert_whole(page, "best-profit", "qubits-now", "trials")
    expect(button(page, "A stronger start")).to_be_in_viewport()
    button(page, "Learning from the best (elite)").click()
    expect(page.locator("[data-conclusion]")).to_contain_text("passed greedy")
    expect(metric(page, "Best profit")).to_have_text(f"{nqea.solve(INSTANCE, 'elite').profit:,}")


def test_labels_keep_the_order_of_lines_that_end_close_together(open_app):
    options = {"no1_share": 0.5, "learning_rate": 0.0005 * math.pi}
    profits = seeds_of(INSTANCE, **options)["profit"]
    assert 0 < profits[0] - profits.median() < 100
    link = "?instance=table-v-200&preset=faithful&no1_share=0.5&learning_rate=0.0005pi"
    page = open_app(link, viewport=LAPTOP)
    play_to_the_end(page)
    conclusion(page)
    labels = chart(page, "best-profit").locator(".end-labels text")
    run, typical = (labels.filter(has_text=name) for name in ("This run", "20 seeds"))
    assert run.bounding_box()["y"] < typical.bounding_box()["y"]


def test_a_race_names_those_that_compare_finds_best(open_app):
    link = "?instance=table-v-200&preset=faithful&iterations=210&race=algorithm"
    page = open_app(link, viewport=LAPTOP, color_scheme="dark")
    play_to_the_end(page, "race")
    lanes = {name: {"algorithm": name.lower()} for name in ("QEA", "PBIL", "Genetic")}
    lanes |= {"NQEA": {"preset": "faithful"}, "Elite": {"preset": "elite"}}
    runs = nqea.compare(INSTANCE, lanes, seeds=20, iterations=110)
    verdict, said = nqea.verdict(runs), conclusion(page)
    leaders, others = said.split("over 20 seeds")
    assert {name for name in lanes if f" {name}" in leaders} == {verdict.winner, *verdict.ties}
    behind = runs.query("configuration == 'NQEA'")["gap_percent"].median()
    assert f"NQEA is clearly behind, with a median gap of {percent(behind)}" in others
    expect(chart(page, "race").locator(".end-labels text")).to_have_count(5)
    expect(page.get_by_test_id("stSidebar")).to_contain_text("Elite is our variant of NQEA")
    assert_whole(page, "race", "race-reach")
    choose(page, "What to watch", "Race ratios")
    expect(page.locator("[data-conclusion]")).to_contain_text("the paper's Fig. 3")
    assert_whole(page, "race", "race-reach")
    expect(page.get_by_text("The best selection found so far")).to_be_hidden()
    page.get_by_role("button", name="The same race on “Hidden clique").click()
    expect(page).to_have_url(re.compile("instance=hidden-clique.*race=no1_share"))


def test_an_upload_that_ties_with_greedy_gets_its_answer_by_name(open_app, tmp_path):
    (tmp_path / "trip.csv").write_text(
        "name,weight,profit\nTent,2,9\nMap,1,5\nOven,3,1\ncapacity,3"
    )
    page = open_app()
    upload(page, tmp_path / "trip.csv")
    expect(page.get_by_text("earn 14, which is at the proven optimum")).to_be_visible()
    assert list(pd.read_csv(download(page, "Best selection (CSV)", tmp_path))["Name"]) == [
        "Tent",
        "Map",
    ]
    play_to_the_end(page)
    assert conclusion(page).startswith("This run ties with greedy, at the proven optimum.")
    assert "20 of 20 seeds match greedy" in conclusion(page)


def test_a_phone_has_the_sliders_the_chart_present_and_the_map(open_app):
    page = open_app("?instance=table-v-50&preset=faithful&iterations=12", viewport=PHONE)
    expect(sliders := page.locator(".sliders [type=range]")).to_have_count(2)
    for element in [chart(page, "best-profit"), *sliders.all()]:
        expect(element).to_be_in_viewport(ratio=1)
    button(page, "Share").focus()
    page.keyboard.press("ArrowRight")  # it is not the player's, while the focus is elsewhere
    assert head(page) == 0
    button(page, "Present").click()
    expect(button(page, "Share")).to_be_hidden()
    choose(page, "What to watch", "Map of settings")
    expect(page.get_by_text("Medians of 20 seeds.")).to_be_visible()
    scrub_to(page, 7)
    chart(page, "map").press("ArrowUp")
    expect(page.get_by_role("checkbox", name="The paper's stages")).not_to_be_checked()
    run = nqea.solve(nqea.from_recipe("table-v-50"), "faithful", iterations=12, no1_share=0.9)
    expect(metric(page, "Best profit")).to_have_text(f"{run.history['best_profit'][7]:,}")
    expect(page).to_have_url(re.compile(r"no1_share=0\.9&"))
    assert head(page) == 7


def test_the_player_outlives_renamed_insides_of_plotly_and_streamlit(open_app):
    def renamed(route):
        answer = route.fetch()
        text = answer.text().replace("_fullLayout", "_wholeLayout")
        route.fulfill(response=answer, body=text.replace("data-test-connection-state", "data-link"))

    page = open_app("learn")
    page.route("**/{plotly.min,index.*}.js", renamed)
    page.goto(page.url.split("learn")[0] + "?preset=faithful&iterations=3000&trials=1")
    play_to_the_end(page)
    assert page.locator("[data-test-connection-state]").count() == 0
    scrub_to(page, 40)
    ends_there = "chart => chart.data.find(t => t.name === 'Best so far').x.at(-1) === 40"
    page.wait_for_function(ends_there, arg=chart(page, "best-profit").element_handle())
    run = nqea.solve(nqea.from_recipe("table-v-100"), "faithful", iterations=3000, trials=1)
    chance = timeline_of(run).until(40).probabilities(-1)[0]
    bar = f"({{ data }}) => Math.abs((data[0].y[0] ?? data[1].y[0]) - {chance}) < 0.005"
    page.wait_for_function(bar, arg=chart(page, "qubits-now").element_handle())
    expect(chart(page, "trials").locator(".scatterlayer .point").first).to_be_visible()

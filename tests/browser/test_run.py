import io
import json
import math
import re
import subprocess
import sys

import numpy as np
from PIL import Image
from playwright.sync_api import expect
from streamlit.proto.BackMsg_pb2 import BackMsg

import nqea
from nqea.files.samples import sample
from nqea.solver.options import APP_PRESET
from nqea.solver.result import timeline_of
from tests.browser.actions import (
    button,
    chart,
    choose,
    go_to,
    head,
    metric,
    more_settings,
    run_to_the_end,
    scrub_to,
    set_speed,
    upload,
)
from tests.browser.cable import QUIET
from tests.live_app import proxy
from tests.waiting import wait_until

INSTANCE = sample("table-v-200")

# The heights of the bars as they stand on screen, in the axis's units.
BARS = """chart => {
  const axis = chart._fullLayout.yaxis, heights = [];
  for (const bar of chart.querySelectorAll(".point path")) {
    heights[bar.__data__.i] ||= bar.getBBox().height / axis._length * axis.range[1];
  }
  return heights;
}"""
PLAY_TO = """async (at) => {
  const { player } = document.querySelector(".nqea-player").connection;
  document.querySelector("[name=play]").click();
  while (player.row.iteration < at) await new Promise(requestAnimationFrame);
  player.setPlaying(false);
  return true;
}"""


def x_range(element):
    return element.evaluate("chart => chart._fullLayout.xaxis.range")


def point_at(element, iteration):
    """Where on the page a chart shows this iteration."""
    return element.evaluate(
        """(chart, x) => {
          const { xaxis, yaxis } = chart._fullLayout, box = chart.getBoundingClientRect();
          return [box.x + xaxis._offset + xaxis.c2p(x), box.y + yaxis._offset + yaxis._length / 2];
        }""",
        iteration,
    )


def picture(page, element):
    """The pixels of the page at the heights of a chart's plot, as far as its right edge."""
    box = element.locator(".nsewdrag").bounding_box()
    clip = box | {"x": 0, "width": box["x"] + box["width"]}
    return np.array(Image.open(io.BytesIO(page.screenshot(clip=clip))), int)


def has_mark(page, text):
    expect(chart(page, "best-profit").locator(".annotation", has_text=text)).to_be_visible()


def test_an_uploaded_file_gives_the_profit_of_the_command_line(open_app, tmp_path):
    path = tmp_path / "mine.txt"
    nqea.write_instance(nqea.generate(120, 100, 50, index=7), path)
    command = [sys.executable, "-m", "nqea", "solve", path, "--seed", "3", "--json"]
    command += ["--preset", APP_PRESET]
    expected = json.loads(subprocess.check_output(command))

    page = open_app()
    upload(page, path)
    expect(page.get_by_text(f"capacity {expected['capacity']:,}").first).to_be_visible()
    more_settings(page)
    page.get_by_role("spinbutton", name="Seed").fill("3")
    page.keyboard.press("Enter")
    expect(page).to_have_url(re.compile("seed=3"))
    assert run_to_the_end(page) == f"{expected['profit']:,}"
    expect(chart(page, "best-profit")).to_contain_text("proven optimum")
    button(page, "Share").click()
    expect(page.get_by_text("does not carry an uploaded")).to_be_visible()


def test_a_scrubbed_moment_shows_the_results_values_and_nothing_later(open_app):
    result = nqea.solve(INSTANCE, APP_PRESET)
    page = open_app(viewport={"width": 1440, "height": 2400})
    run_to_the_end(page)
    for iteration in (700, 3, 120):
        scrub_to(page, iteration)
        row = result.history.to_dict("records")[iteration]
        assert metric(page, "Best profit").inner_text() == f"{row['best_profit']:,}"
        assert metric(page, "Qubits settled").inner_text() == f"{100 * row['settled_share']:.0f} %"
        tries = f"{row['no2_improvements']} of {row['no2_trials']:,} tries"
        expect(chart(page, "improvements")).to_contain_text(tries)
        expect(page.locator(".nqea-player td").nth(1)).to_have_text(f"{row['best_profit']:,}")
        chances = timeline_of(result).probabilities(iteration)
        assert np.allclose(chart(page, "qubits-now").evaluate(BARS), chances, atol=0.005)
    expect(chart(page, "best-profit")).to_have_accessible_name(re.compile("at iteration 120"))

    # Only the past differs from the same charts at iteration 0.
    drawn = "chart => chart.data.some(trace => trace.name === 'Typical of 20 seeds')"
    page.wait_for_function(drawn, arg=chart(page, "best-profit").element_handle())
    expect(page.locator("code.language-python")).to_contain_text("run.advance(120)")

    page.add_style_tag(content=".end-labels { display: none }")  # they stand beyond the head
    along = [chart(page, key) for key in ("best-profit", "qubit-history", "settling")]
    later = [picture(page, element) for element in along]
    history = chart(page, "qubit-history")
    page.mouse.move(*point_at(history, 60))
    expect(history.locator(".hovertext")).to_contain_text("at 60")
    page.mouse.move(*point_at(history, 600), steps=2)
    expect(history.locator(".hovertext")).to_be_hidden()
    page.mouse.move(0, 0)
    scrub_to(page, 0)
    for element, pixels in zip(along, later, strict=True):
        columns = np.flatnonzero((abs(picture(page, element) - pixels) > 40).any(axis=(0, 2)))
        assert abs(columns.max() - point_at(element, 120)[0]) < 8  # the head's dot is that wide
    dots = chart(page, "best-profit").locator(".point:visible")
    expect(dots).to_have_count(0)
    scrub_to(page, 300)
    expect(dots).to_have_count(int((result.history["best_profit"][:301].diff() > 0).sum()))


def test_a_control_acts_at_the_play_head_and_a_dropped_connection_loses_nothing(open_app):
    page, sockets = open_app("?instance=table-v-200&preset=faithful&no1_share=0.5"), []
    page.route_web_socket(
        re.compile("stream"), lambda s: sockets.append((s, s.connect_to_server()))
    )
    page.add_init_script(QUIET)
    page.reload()
    run_to_the_end(page)
    best = chart(page, "best-profit")
    box = best.locator(".nsewdrag").bounding_box()
    page.mouse.move(box["x"] + 5, box["y"] + 5)
    page.mouse.down()
    page.mouse.move(box["x"] + 0.4 * box["width"], box["y"] + box["height"] - 5, steps=4)
    page.mouse.up()
    zoomed = x_range(best)
    assert zoomed[1] < 500

    scrub_to(page, 40)
    page.get_by_role("slider", name="Learning rate").press("ArrowRight")
    has_mark(page, "Δθ 0.002π")
    expect(best.locator(".end-labels")).to_contain_text("Before: Δθ 0.001π")
    set_speed(page, "Very slow")
    button(page, "Run").click()
    expect(metric(page, "Iteration")).not_to_have_text("40")
    before = head(page)
    page.get_by_role("slider", name="Explore").press("End")
    expect(page).to_have_url(re.compile("no1_share%3D0$"))
    changed_at = int(re.search(r"(\d+):no1_share", page.url)[1])
    assert before <= changed_at <= head(page)
    assert x_range(best) == zoomed

    for end in sockets[0]:
        end.close()
    set_speed(page, "As fast as possible")
    expect(page.locator(".nqea-player [role=status]")).to_contain_text("Stopped at")
    run = nqea.Run(INSTANCE, "faithful", no1_share=0.5)
    run.advance(40)
    run.change(learning_rate=0.002 * math.pi)
    run.advance(changed_at - 40)
    run.change(no1_share=0)
    run.advance(None)
    expect(page.locator("code.language-python")).to_contain_text(
        f"advance({run.iteration - changed_at})"
    )
    assert len(sockets) == 2
    assert metric(page, "Best profit").inner_text() == f"{run.profit:,}"
    chances = timeline_of(run.result()).probabilities(-1)
    assert np.allclose(chart(page, "qubits-now").evaluate(BARS), chances, atol=0.005)
    button(page, "Reset").click()
    expect(page).to_have_url(re.compile("seed=0&no1_share=0&learning_rate=0.002pi$"))


def test_a_drag_acts_although_a_stage_or_the_run_ends_while_the_slider_is_held(open_app):
    def drag_across(boundary, place):
        scrub_to(page, boundary - 2)
        share = 90 - 20 * ((boundary - 2) // 20)
        expect(slider).to_have_attribute("aria-valuetext", f"NO1 {share} %")
        box = slider.bounding_box()
        y = box["y"] + box["height"] / 2
        page.mouse.move(box["x"] + box["width"] * (1 - share / 100), y)
        page.mouse.down()
        page.wait_for_function(PLAY_TO, arg=boundary)
        page.mouse.move(box["x"] + box["width"] * place, y, steps=3)
        page.mouse.up()

    page = open_app("?instance=table-v-50&preset=faithful&iterations=100&stop_when_settled=false")
    chart(page, "best-profit")
    slider = page.get_by_role("slider", name="Explore")
    for boundary in (80, 60, 40, 20):  # each change takes the place of the later one
        drag_across(boundary, 0.45)
        expect(page).to_have_url(re.compile(f"changes={head(page)}:no1_share%3D0.55$"))
        expect(slider).to_have_attribute("aria-valuetext", "NO1 55 %")
    page.get_by_role("checkbox", name="The paper's stages").check()
    expect(page).not_to_have_url(re.compile("changes"))
    drag_across(100, 0.55)
    expect(page).to_have_url(re.compile("no1_share=0.45"))


def test_an_endless_search_arrives_in_pieces_and_stays_bounded(open_app):
    page = open_app(
        "?instance=pisinger-400-100-25-1&iterations=1000000000&stop_when_settled=false&trials=1"
    )
    chart(page, "best-profit")
    set_speed(page, "As fast as possible")
    button(page, "Run").click()
    page.wait_for_function("document.querySelector('[data-head]').dataset.head > 9000")
    button(page, "Pause").click()
    assert (
        page.locator(".nqea-player").evaluate("e => e.connection.player.timeline.rows.length")
        <= 2048
    )
    run = nqea.Run(
        nqea.generate(400, 100, 25, 1), iterations=10**9, stop_when_settled=False, trials=1
    )
    run.advance(head(page))
    assert metric(page, "Best profit").inner_text() == f"{run.profit:,}"
    leaning = f"{(run.probabilities > 0.5).sum()} of 400 lean"
    expect(chart(page, "qubits-now")).to_have_accessible_name(re.compile(leaning))


def test_new_runs_leave_earlier_ones_and_outlast_a_change_of_page(open_app):
    page = open_app()
    run_to_the_end(page)
    button(page, "New seed").click()
    expect(page.get_by_test_id("stSidebar")).to_contain_text("seed 1")
    more_settings(page)
    expect(page.get_by_role("spinbutton", name="Seed")).to_have_value("1")
    expect(metric(page, "Best profit")).to_have_text(
        f"{nqea.solve(INSTANCE, APP_PRESET, 1).profit:,}"
    )
    expect(page.locator(".nqea-player [role=status]")).to_contain_text("Stopped at")
    choose(page, "Preset", "As printed")
    expect(metric(page, "Iteration")).to_have_text("0")
    profit = run_to_the_end(page)
    go_to(page, "Instances")
    expect(page.get_by_text("Profit matrix")).to_be_visible()
    go_to(page, "Run")
    expect(metric(page, "Best profit")).to_have_text(profit)
    expect(page.get_by_test_id("stSidebar")).to_contain_text("As printed")
    more_settings(page)
    page.get_by_text("Lines and scales").click()
    page.get_by_role("checkbox", name="Log iterations").check()
    expect(chart(page, "best-profit").locator(".xtick")).to_have_text(["1", "10", "100", "1,000"])
    expect(button(page, "Before: preset faithful")).to_be_visible()
    button(page, "Clear earlier runs").click()
    expect(chart(page, "best-profit")).not_to_contain_text("Before")
    page.get_by_role("spinbutton", name="NO1 share in stage 1").fill("0.9")
    page.keyboard.press("Enter")
    expect(page.get_by_text("If you meant 90 %, type 90.")).to_be_visible()


def test_a_playing_run_does_not_call_the_user_back_from_another_page(open_app):
    page, asked = open_app("learn"), []

    def note(frame):
        asked.append(BackMsg.FromString(frame).rerun_script.page_script_hash)

    page.on("websocket", lambda socket: socket.on("framesent", note))
    page.reload()
    report_on = "(player, type) => addEventListener(type, () => player.connection?.report())"
    for event, leave in (("popstate", page.go_back), ("click", lambda: go_to(page, "Learn"))):
        page.get_by_role("button", name="Tent").wait_for()
        go_to(page, "Run")
        chart(page, "best-profit")
        set_speed(page, "Very slow")
        page.locator("[name=play]").click()
        page.locator(".nqea-player").evaluate(report_on, event)
        run = asked[-1]
        leave()
        page.get_by_role("button", name="Tent").wait_for()
        assert asked[-1] != run


def test_controls_that_load_late_keep_the_settings(open_app):
    page, held = open_app("?preset=elite&seed=11&iterations=60&learning_rate=0.01pi"), []
    late = re.compile(r"/(NumberInput|Slider|Selectbox)\.")
    page.route(late, lambda route: held.append(route))
    page.reload()
    chart(page, "best-profit")
    more_settings(page)
    page.get_by_text("Readings of the paper").click()
    expect(page.get_by_text("A preset is only a set of these values.")).to_be_visible()
    wait_until(lambda: page.title() and len(held) >= 2)  # a call lets Playwright hand them over
    page.route(late, lambda route: route.continue_())
    for route in held:
        route.continue_()
    expect(page.get_by_role("spinbutton", name="Seed")).to_have_value("11")
    result = nqea.solve(
        sample("table-v-100"), "elite", seed=11, iterations=60, learning_rate=0.01 * np.pi
    )
    assert run_to_the_end(page) == f"{result.profit:,}"
    assert "preset=elite&seed=11" in page.url


def test_the_presentation_view_is_driven_by_keys(open_app):
    page = open_app("?view=present", viewport={"width": 1280, "height": 720})
    expect(chart(page, "best-profit")).to_be_in_viewport(ratio=1)
    page.keyboard.press("ArrowRight")
    expect(metric(page, "Iteration")).to_have_text("1")
    page.get_by_role("slider", name="Iteration shown").click()
    expect(page.get_by_role("slider", name="Iteration shown")).not_to_be_focused()
    page.keyboard.press("Space")
    expect(button(page, "Pause")).to_be_visible()
    set_speed(page, "As fast as possible")
    expect(page.get_by_role("slider", name="Explore")).to_have_attribute(
        "aria-valuetext", "NO1 10 %"
    )
    page.keyboard.press("n")
    expect(page.locator(".end-labels text", has_text="Before: seed 0")).to_be_in_viewport(
        ratio=0.99
    )
    assert chart(page, "best-profit").locator(".nsewdrag").bounding_box()["height"] > 200
    page.keyboard.press("Backspace")
    expect(metric(page, "Iteration")).to_have_text("0")
    page.keyboard.press("Escape")
    expect(page.get_by_test_id("stSidebar")).to_contain_text("seed 1")
    set_speed(page, "Very slow")
    button(page, "Present").click()
    expect(page.get_by_test_id("stSidebar")).to_be_hidden()
    page.keyboard.press("Space")
    expect(button(page, "Pause")).to_be_visible()


def test_a_press_counts_although_the_player_reports_in_the_same_instant(open_app):
    def press(name):
        page.locator("[data-test-script-state=notRunning]").wait_for()
        report = "document.querySelector('.nqea-player').connection.report()"
        page.get_by_role("button", name=name).evaluate(f"button => ({report}, button.click())")

    page = open_app("?instance=table-v-20&iterations=1000000000")
    chart(page, "best-profit")
    press("Present")
    expect(page.get_by_test_id("stSidebar")).to_be_hidden()
    press("Leave")
    button(page, "Share").click()
    press("Write the lab file")
    expect(page.get_by_text("Even the smallest lab takes")).to_be_visible()


def test_charts_appear_behind_a_proxy_that_strips_a_sub_path(server, new_tab):
    with proxy(server, "/lab") as url:
        page = new_tab(url)
        expect(chart(page, "best-profit")).to_contain_text("339,964")
        page.close()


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
    expect(status.locator("a:not([href='#answer'])")).to_have_count(0)
    expect(chart(page, "qubits-now").locator(".xtick")).to_have_text(names)

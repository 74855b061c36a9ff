"""The lab file's lessons, in a sandboxed frame. test_learn.py has what the app adds."""

import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from nqea.plots.learn.course import PREPARED, STEPS
from nqea.teaching.lessons import LESSONS
from tests.browser.actions import button, chart
from tests.browser.lab import sandboxed
from tests.browser.lessons import open_step

LOOKS = Path(__file__).with_name("looks.js").read_text(encoding="utf-8")
SPILLED = "cells => cells.filter((c) => c.scrollWidth > c.clientWidth).map((c) => c.textContent)"


@pytest.fixture(scope="module")
def address(lab_file):
    return sandboxed(lab_file, "#step=Problem")


def frame_of(page):
    return page.locator("iframe").element_handle().content_frame()


def press(control, *keys):
    """Reach the control with Tab alone, forward from where the keyboard is."""
    keyboard = control.page.keyboard
    control.wait_for()
    for _ in range(30):
        if control.evaluate("control => control === document.activeElement"):
            break
        keyboard.press("Tab")
    expect(control).to_be_focused(timeout=1)
    for key in keys or ["Enter"]:
        keyboard.press(key)


def says(element, pattern):
    expect(element).to_have_attribute("aria-label", re.compile(pattern))


def test_every_lesson_can_be_finished_by_keyboard(new_tab, address):
    frame = frame_of(new_tab(address, offline=True))
    lesson, lit = frame.locator("article"), frame.locator("tr[aria-current]")
    conclusion = lesson.locator("[data-conclusion]")

    def go_on():
        press(frame.get_by_role("button", name="Next:"))
        expect(frame.get_by_role("heading", level=2)).to_be_focused()

    def play_to(key):
        press(frame.get_by_role("slider", name="shown"), key)

    for item in ("Tent", "Poles", "Sleeping bag", "Camera"):
        press(frame.get_by_role("button", name=item))
    expect(lesson).to_contain_text(re.compile(r"12 of 12 kg.*18 \+ 20 = 38That is the optimum"))

    go_on()
    press(frame.get_by_role("slider", name="angle"), "End")
    press(button(frame, "1000 times"))
    expect(lesson).to_contain_text("1,000 of 1,000 observations were 1")

    go_on()
    expect(lesson).to_contain_text("The likeliest earns 29")
    play_to("End")
    expect(lesson).to_contain_text("The likeliest earns 38")
    expect(conclusion).to_contain_text("earns 38, and the optimum 38")

    go_on()
    press(frame.get_by_role("slider", name="How sure"), "End")
    says(chart(frame, "landings"), r"NO1: \d\d items away.*NO2: 100 % repeat")

    go_on()
    expect(lit).to_contain_text("toward 1")
    press(frame.get_by_role("radio", name="The best"), "ArrowRight")
    expect(lit).to_contain_text("toward 0")
    expect(lesson).to_contain_text("is now 0.26")

    go_on()
    press(button(frame, "Go on"), *["Enter"] * 13)
    expect(lesson).to_contain_text("So step 12 copies the surer value")
    expect(lit).to_contain_text("12")
    press(button(frame, "Again, with new draws"))
    expect(button(frame, "Go on")).to_be_focused()

    go_on()
    for number, asked in enumerate(LESSONS.values()):
        press(frame.get_by_role("radio", name=asked.predictions[0]), "Space", "ArrowRight")
        expect(conclusion).to_have_count(0)
        press(button(frame, "Run it"))
        expect(lesson).to_contain_text("As you" if asked.answer == 1 else "Not as you predicted")
        best = re.search(r"from ([\d.]+)\s%", conclusion.inner_text())[1]
        says(chart(frame, "lesson"), f" {best} %")
        expect(button(frame, "Watch it on Run")).to_be_hidden()
        if number + 1 < len(LESSONS):
            press(button(frame, "Next experiment"))

    go_on()
    press(button(frame, "Try another seed"))
    expect(conclusion).to_contain_text("With seed 6")
    press(button(frame, "Try another seed"), *["Enter"] * (PREPARED["Why it works"] - 1))
    expect(conclusion).to_contain_text("With seed 5")
    says(chart(frame, "lesson-bars-2"), r"0.05π: (\d+) wrong, \1 of them locked")
    play_to("Home")
    says(chart(frame, "lesson-bars-2"), r"0.05π: \d\d wrong, 0 of them locked")

    go_on()
    play_to("End")
    expect(conclusion).to_contain_text("over 20 seeds")

    go_on()
    expect(lesson).to_contain_text("What the experiments showed")


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_every_step_fits_a_phone_and_can_be_read(new_tab, address, scheme):
    tall = {"width": 360, "height": 2400}  # only what is in sight has its contrast measured
    page = new_tab(address, viewport=tall, color_scheme=scheme)
    frame = frame_of(page)
    presses = {"Problem": ["Tent", "Poles"], "Qubit": ["10 times"], "Iteration": ["Go on"] * 2}
    for name in STEPS:
        open_step(frame, name)
        for label in presses.get(name, ()):
            frame.get_by_role("button", name=label).click()
        for drawn in frame.locator("[data-chart]").all():
            drawn.locator(".main-svg").first.wait_for()
        assert frame.evaluate("document.documentElement.scrollWidth") <= 360, name
        assert frame.evaluate(f"{LOOKS}.faintTexts()") == [], name
        assert frame.locator("article :is(th, td)").evaluate_all(SPILLED) == [], name


def test_the_players_fit_a_projector_and_present_keeps_the_way_on(new_tab, lab_file):
    page = new_tab(f"{lab_file.as_uri()}#step=Problem", viewport={"width": 1280, "height": 720})
    for name in ("String", "Why it works", "Family"):
        open_step(page, name)
        page.get_by_role("slider", name="shown").press("End")
        expect(page.locator("article [data-conclusion]")).not_to_be_empty()
        for whole in ("nav[aria-label=Steps]", "article .ending", "text=Next:"):
            expect(page.locator(whole)).to_be_in_viewport(ratio=1, timeout=5000)
    button(page, "Present").click()
    page.get_by_role("button", name="Next:").click(timeout=5000)
    page.keyboard.press("PageUp")
    expect(page.locator("article")).to_have_attribute("data-step", "Family")


def test_a_link_may_spell_a_step_in_any_case_and_an_unknown_one_is_named(new_tab, lab_file):
    page = new_tab(f"{lab_file.as_uri()}#step=qubit")
    expect(page.locator("article")).to_have_attribute("data-step", "Qubit")
    page.evaluate("location.hash = 'step=Nope'")
    expect(page.get_by_text("No step is called “Nope”")).to_be_visible()
    open_step(page, "NO3")
    expect(page.get_by_text("No step is called")).to_be_hidden()


def test_another_seed_moves_the_bars_to_where_a_new_drawing_has_them(new_tab, lab_file):
    page = new_tab(f"{lab_file.as_uri()}#step=Why+it+works")

    def wrong_bars():
        bars = chart(page, "lesson-bars-2").locator(".barlayer .trace").last.locator("path")
        return bars.evaluate_all("all => all.map((bar) => Math.round(bar.getBBox().height))")

    first = wrong_bars()
    button(page, "Try another seed").click()
    expect(page.locator("article")).to_contain_text("With seed 6")
    moved = wrong_bars()
    open_step(page, "Qubit")
    open_step(page, "Why it works")
    assert first != moved == wrong_bars()


def test_a_finger_turns_the_dial_by_its_knob_and_scrolls_the_page_elsewhere(new_tab, lab_file):
    phone = {"viewport": {"width": 390, "height": 640}, "has_touch": True, "is_mobile": True}
    page = new_tab(f"{lab_file.as_uri()}#step=Qubit", **phone)
    dial, touch = page.get_by_role("slider"), page.context.new_cdp_session(page)

    def swipe(x, y, by):
        for kind, step in [("Start", 0), *(("Move", step) for step in range(1, 7)), ("End", 0)]:
            points = [] if kind == "End" else [{"x": x, "y": y + by * step / 6}]
            touch.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": points})

    knob = dial.locator("circle").bounding_box()
    swipe(knob["x"] + 10, knob["y"] + 10, 50)
    expect(dial).not_to_have_attribute("aria-valuenow", "60")
    turned = dial.get_attribute("aria-valuenow")
    swipe(knob["x"] - 70, knob["y"] + 130, -120)
    page.wait_for_function("scrollY > 50")
    expect(dial).to_have_attribute("aria-valuenow", turned)

"""The lessons by themselves, in a sandboxed frame. test_learn.py has what the app adds."""

import re

import pytest
from playwright.sync_api import expect

from nqea.plots.learn.course import PREPARED, STEPS
from nqea.teaching.lessons import LESSONS, SEEDS
from nqea.words import percent
from tests.browser.actions import button, chart
from tests.browser.lessons import open_step, sandboxed_lessons

# Each text's colour and the backgrounds behind it are painted on a canvas, which mixes them.
FAINT_TEXTS = """dark => {
  const pen = new OffscreenCanvas(1, 1).getContext("2d", { willReadFrequently: true });
  const paint = (colour) => {
    pen.fillStyle = colour;
    pen.fillRect(0, 0, 1, 1);
    const linear = (byte) => ((byte / 255 + 0.055) / 1.055) ** 2.4;
    const [r, g, b] = [...pen.getImageData(0, 0, 1, 1).data].map(linear);
    return 0.2126 * r + 0.7152 * g + 0.0722 * b + 0.05;
  };
  const behind = (node) =>
    (node ? [...behind(node.parentElement), getComputedStyle(node).backgroundColor] : []);
  return [...document.querySelectorAll(".nqea-lessons :not(svg *, option)")].filter((node) => {
    const written = [...node.childNodes].some((child) => child.nodeValue?.trim());
    if (!written || !node.checkVisibility()) return false;
    const back = [dark ? "#121212" : "white", ...behind(node)].map(paint).at(-1);
    const front = paint(getComputedStyle(node).color);
    return Math.max(back / front, front / back) < 4.5;
  }).map((node) => node.textContent);
}"""


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    path = tmp_path_factory.mktemp("lessons") / "lessons.html"
    path.write_text(sandboxed_lessons(), encoding="utf-8")
    return path.as_uri()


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
    conclusion = frame.locator("[data-conclusion]")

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
    says(chart(frame, "landings"), r"\d\d \(NO1\) and 0 \(NO2\)")

    go_on()
    expect(lit).to_contain_text("toward 1")
    press(frame.get_by_role("radio", name="The best"), "ArrowRight")
    expect(lit).to_contain_text("toward 0")
    expect(lesson).to_contain_text("is now 0.26")

    go_on()
    press(button(frame, "Go on"), *["Enter"] * 13)
    expect(lesson).to_contain_text("so step 12 makes the qubits as sure")
    expect(lit).to_contain_text("12")
    press(button(frame, "Again, with new draws"))
    expect(button(frame, "Go on")).to_be_focused()

    go_on()
    for number, asked in enumerate(LESSONS.values()):
        press(frame.get_by_role("radio", name=asked.predictions[0]), "Space", "ArrowRight")
        expect(conclusion).to_have_count(0)
        press(button(frame, "Run it"))
        expect(lesson).to_contain_text("As you" if asked.answer == 1 else "Not as you predicted")
        means = asked.runs(SEEDS).groupby(["series", "setting"])["gap_percent"].mean()
        expect(conclusion).to_contain_text(f"from {percent(means.min())}")
        says(chart(frame, "lesson"), percent(means.max()))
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
    page = new_tab(address, viewport={"width": 360, "height": 740}, color_scheme=scheme)
    frame = frame_of(page)
    for name in STEPS:
        open_step(frame, name)
        for label in {"Problem": ("Tent", "Poles"), "Qubit": ("10 times",)}.get(name, ()):
            frame.get_by_role("button", name=label).click()
        for drawn in frame.locator("[data-chart]").all():
            drawn.locator(".main-svg").first.wait_for()
        assert frame.evaluate("document.documentElement.scrollWidth") <= 360, name
        assert frame.evaluate(FAINT_TEXTS, scheme == "dark") == [], name

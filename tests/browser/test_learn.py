import re

from playwright.sync_api import expect

from nqea.teaching.lessons import LESSONS
from tests.browser.actions import button, chart, go_to, metric
from tests.live_app import serve


def says(element, pattern):
    expect(element).to_have_attribute("aria-label", re.compile(pattern))


def next_step(page):
    page.get_by_role("button", name="Next:").click()


def test_the_whole_path(open_app):
    page = open_app("learn")
    for name in ("Tent", "Poles", "Sleeping bag", "Camera"):
        page.locator(".st-key-learn_packed").get_by_text(name).click()
        says(chart(page, "pairs"), name)
    expect(metric(page, "Profit")).to_have_text("18 + 20 = 38")
    expect(page.get_by_text("That is the optimum")).to_be_visible()

    next_step(page)
    dial = page.get_by_role("slider", name="angle")
    box = dial.locator("circle").bounding_box()
    page.mouse.move(box["x"] + 5, box["y"] + 5)
    page.mouse.down()
    page.mouse.move(box["x"] - 200, box["y"], steps=3)
    page.mouse.up()
    says(chart(page, "observations"), r"P\(1\) is 1.00")
    button(page, "1000 times").click()
    says(chart(page, "observations"), "1,000 of 1,000 observations were 1")

    next_step(page)
    says(chart(page, "distribution"), r"optimum's is \d\.\d%")
    page.get_by_role("slider", name="Iteration").press("End")
    says(chart(page, "distribution"), r"optimum's is \d\d\.\d%")

    next_step(page)
    chart(page, "landings")
    page.get_by_role("slider", name="chance").press("End")
    says(chart(page, "landings"), r"\d\d \(NO1\) and 0 \(NO2\)")

    next_step(page)
    lit = page.locator("tr[aria-current]")
    expect(lit).to_contain_text("toward 1")
    page.get_by_role("radio", name="The observed").click()
    expect(lit).to_contain_text("toward 0")
    says(chart(page, "rotation"), r"to P\(1\) = 0.26")

    next_step(page)
    lines = int(page.get_by_text(re.compile(r"^1 of \d+$")).inner_text().split()[-1])
    for line in range(2, lines + 1):
        button(page, "Next line").click()
        expect(page.get_by_text(f"{line} of {lines}", exact=True)).to_be_visible()
    expect(lit).to_contain_text("Count the settled")

    next_step(page)
    for title, lesson in LESSONS.items():
        page.get_by_role("radio", name=title).click()
        page.get_by_text(lesson.predictions[lesson.answer], exact=True).click()
        button(page, "Run it").click()
        expect(page.get_by_text(lesson.explanation[:30])).to_contain_text("As you predicted")
        expect(chart(page, "lesson")).to_contain_text(lesson.to_watch)
    button(page, "Study it on Compare").click()
    expect(page).to_have_url(re.compile("/compare"))
    expect(page.get_by_text("95 % coin").first).to_be_visible()
    go_to(page, "Learn")
    page.get_by_role("radio", name="The pseudo-code as printed").click()
    expect(chart(page, "lesson")).to_contain_text("As printed")
    button(page, "Watch it on Run").click()
    expect(page.get_by_role("combobox", name="Preset")).to_have_value("literal")
    page.go_back()
    expect(page.get_by_text("Predict, run, explain")).to_be_visible()


def test_a_deep_link_to_a_fresh_server_gets_the_whole_app(new_tab):
    with serve() as server:
        page = new_tab(f"{server.url}/learn?step=NO3")
        expect(page.get_by_text("How the qubits learn")).to_be_visible()
        expect(page.get_by_test_id("stTopNavLink").first).to_have_text("Run")
        page.close()

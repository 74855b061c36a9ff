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
    for item, name in ((0, "Tent"), (7, "Guitar"), (1, "Poles"), (5, "Sleeping bag")):
        # Plotly takes up to 50 ms to see which point the mouse has jumped to.
        chart(page, "pairs").locator(".point").nth(item).click(force=True, delay=150)
        says(chart(page, "pairs"), name)
    page.get_by_role("button", name="Guitar").click()
    says(chart(page, "pairs"), "Packed: Tent, Poles, Sleeping bag.$")
    page.get_by_role("button", name="Camera").click()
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
    says(chart(page, "distribution"), r"optimum's is \d\.")
    button(page, "Play").click()
    says(chart(page, "distribution"), r"optimum's is \d\d\.")
    page.get_by_role("slider", name="Iteration").press("Home")
    says(chart(page, "distribution"), r"optimum's is \d\.")
    expect(button(page, "Play")).to_be_visible()

    next_step(page)
    chart(page, "landings")
    page.get_by_role("slider", name="How sure").press("End")
    says(chart(page, "landings"), r"\d\d \(NO1\) and 0 \(NO2\)")

    next_step(page)
    lit = page.locator("tr[aria-current]")
    expect(lit).to_contain_text("toward 1")
    page.get_by_role("radio", name="The drawn").click()
    expect(lit).to_contain_text("toward 0")
    says(chart(page, "rotation"), r"to P\(1\) = 0.26")

    next_step(page)
    expect(chart(page, "strings")).to_contain_text("12 kg29")
    button(page, "Go on").focus()
    for line in range(2, 11):
        page.keyboard.press("Enter")
        expect(page.get_by_text(f"{line} of 10", exact=True)).to_be_visible()
    expect(lit).to_contain_text("Turn the qubits")
    expect(button(page, "Again, with new draws")).to_be_focused()

    next_step(page)
    for title in ("Learning rate", "Learning from the best"):
        lesson = LESSONS[title]
        page.get_by_role("radio", name=title).click()
        page.get_by_text(lesson.predictions[lesson.answer], exact=True).click()
        button(page, "Run it").click()
        expect(page.get_by_text(lesson.explanation[:30])).to_contain_text("As you predicted")
        says(chart(page, "lesson"), rf"{lesson.to_watch[0]}: Frozen 0\.\d")
    button(page, "Study it on Compare").click()
    expect(page.get_by_text("Learning from one: Frozen").first).to_be_visible()
    go_to(page, "Learn")
    button(page, "Watch it on Run").click()
    expect(page).to_have_url(re.compile("preset=elite"))
    chart(page, "best-profit")
    page.go_back()
    page.get_by_role("radio", name="Learning rate").click()
    button(page, "Next experiment").click()
    expect(chart(page, "lesson")).to_contain_text("NO1 share")

    next_step(page)
    says(
        chart(page, "learning"), r"^Iteration 1000.*Too fast, 0.05π: (\d+) wrong, \1 of them locked"
    )
    page.get_by_role("slider", name="Iteration").press("Home")
    says(chart(page, "learning"), r"^Iteration 0.*Too fast, 0.05π: \d\d wrong, 0 of them locked")

    next_step(page)
    button(page, "Steer a run yourself").click()
    expect(page).to_have_url(re.compile("preset=faithful"))


def test_next_opens_a_step_at_its_top_and_the_browser_goes_back(open_app):
    page = open_app("learn?step=NO1+and+NO2", viewport={"width": 390, "height": 700})
    chart(page, "landings")
    page.get_by_role("button", name="Next:").press("Enter")
    expect(page.get_by_role("heading", name="How the qubits learn")).to_be_in_viewport()
    expect(page.locator(":focus")).to_have_text("5. How the qubits learn")
    chart(page, "rotation")
    page.keyboard.press("Tab")
    expect(page.get_by_role("radio", name="0").first).to_be_focused()
    page.go_back()
    expect(page.get_by_role("heading", name="Explore, or exploit?")).to_be_in_viewport()
    page.go_forward()
    expect(page.get_by_role("heading", name="How the qubits learn")).to_be_in_viewport()


def test_a_deep_link_to_a_fresh_server_gets_the_whole_app(new_tab):
    with serve() as server:
        page = new_tab(f"{server.url}/learn?step=NO3")
        expect(page.get_by_text("How the qubits learn")).to_be_visible()
        expect(page.get_by_test_id("stTopNavLink").first).to_have_text("Run")
        page.close()


def test_a_page_opens_although_other_runs_end_before_the_server_gets_to_it(open_app):
    page, requests, servers, late = open_app("learn"), [], [], False

    def forward(frame):
        requests.append(frame)
        if not late:
            servers[0].send(frame)

    def relay(socket):
        servers.append(socket.connect_to_server())
        socket.on_message(forward)

    page.route_web_socket(re.compile("stream"), relay)
    page.reload()
    for title, key in (("Learn", "pairs"), ("Instances", "profit-matrix")):
        go_to(page, title)
        chart(page, key)
    earlier, late = requests[-1], True
    go_to(page, "Learn")
    for _ in range(3):
        servers[0].send(earlier)
        page.wait_for_timeout(700)  # each run must end before the next is asked for
    late = False
    servers[0].send(requests[-1])
    chart(page, "pairs")

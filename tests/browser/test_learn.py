"""What the app adds to the lessons: parts on demand, the address, and ways to the other pages."""

import re
from urllib.parse import urlencode

from playwright.sync_api import expect
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from nqea.plots.learn.course import PREPARED, STEPS
from tests.browser.actions import button, chart, go_to
from tests.browser.lessons import open_step
from tests.live_app import serve
from tests.waiting import wait_until

RELEASED = ("Problem", "Qubit", "String", "NO1 and NO2", "NO3", "Iteration", "Experiments")
RELEASED += ("Why it works", "Recap")


def test_forty_quick_taps_lose_none(open_app):
    page = open_app("learn", viewport={"width": 390, "height": 844}, has_touch=True)
    items = page.get_by_role("group", name="Items").get_by_role("button")
    expect(items).to_have_count(8)
    boxes, packed = [item.bounding_box() for item in items.all()], set()
    for tap in range(40):
        item = tap * tap % 7
        packed ^= {item}
        page.touchscreen.tap(boxes[item]["x"] + 20, boxes[item]["y"] + 20)
        pressed = items.evaluate_all("all => all.map((item) => item.ariaPressed === 'true')")
        assert pressed == [each in packed for each in range(8)]


def test_the_qubit_can_be_dragged_and_its_observations_follow_it(open_app):
    page = open_app("learn?step=Qubit")
    dial = page.get_by_role("slider", name="angle")
    button(page, "1000 times").click()
    ones = re.search(r"(\d+) of 1,000", page.locator("article").inner_text())[1]
    assert 650 < int(ones) < 850  # 750, give or take seven standard deviations
    box = dial.locator("circle").bounding_box()
    page.mouse.move(box["x"] + 5, box["y"] + 5)
    page.mouse.down()
    page.mouse.move(box["x"] - 200, box["y"], steps=3)
    expect(dial).to_have_attribute("aria-valuenow", "90")
    expect(page.get_by_text("0 of 0 observations")).to_be_visible()


def test_an_experiment_leads_to_run_and_compare_and_is_kept_meanwhile(open_app):
    page = open_app("learn?step=Experiments")
    page.get_by_role("radio", name="Learning from the best").click()
    page.get_by_role("radio", name="It shrinks").click()
    button(page, "Run it").click()
    expect(page.get_by_text("As you predicted")).to_be_visible()
    button(page, "Study it on Compare").click()
    expect(page.get_by_text("Learning from one: Off").first).to_be_visible()
    go_to(page, "Learn")
    button(page, "Watch it on Run").click()
    expect(page).to_have_url(re.compile("preset=elite"))
    chart(page, "best-profit")
    page.go_back()
    expect(page.get_by_text("As you predicted")).to_be_visible()
    open_step(page, "Recap")
    button(page, "Steer a run yourself").click()
    expect(page).to_have_url(re.compile("preset=faithful"))


def test_why_it_works_fits_a_projector_and_goes_past_the_prepared_seeds(open_app):
    page = open_app("learn?step=Why+it+works", viewport={"width": 1280, "height": 720})
    conclusion = page.locator("[data-conclusion]")
    for _ in range(PREPARED["Why it works"]):
        button(page, "Try another seed").click()
    expect(conclusion).to_contain_text(f"With seed {5 + PREPARED['Why it works']},")
    for whole in (conclusion, chart(page, "lesson-bars-2"), button(page, "Next: Family")):
        expect(whole).to_be_in_viewport(ratio=1)


def test_next_opens_a_step_at_its_top_and_the_browser_goes_back(open_app):
    assert set(RELEASED) <= STEPS.keys()
    page = open_app("learn?step=NO1+and+NO2", viewport={"width": 390, "height": 700})
    chart(page, "landings")
    page.get_by_role("button", name="Next:").press("Enter")
    expect(page.get_by_role("heading", name="How the qubits learn")).to_be_in_viewport()
    expect(page.locator(":focus")).to_have_text("5. How the qubits learn")
    page.keyboard.press("Tab")
    expect(page.get_by_role("radio", name="0").first).to_be_focused()
    open_step(page, "Iteration")
    expect(button(page, "Go on")).to_be_visible()
    for move, step in (
        (page.go_back, "NO3"),
        (page.go_back, "NO1 and NO2"),
        (page.go_forward, "NO3"),
    ):
        move()
        expect(page.locator("article")).to_have_attribute("data-step", step)
        assert page.url.endswith(urlencode({"step": step}))


def test_a_deep_link_to_a_fresh_server_gets_the_whole_app(new_tab):
    with serve() as server:
        page = new_tab(f"{server.url}/learn?step=NO3")
        expect(page.get_by_text("How the qubits learn")).to_be_visible()
        expect(page.get_by_test_id("stTopNavLink").first).to_have_text("Run")
        page.close()


def test_a_page_opens_although_other_runs_end_before_the_server_gets_to_it(open_app):
    page, requests, servers, ended, late = open_app("_stcore/health"), [], [], [], False

    def forward(frame):
        requests.append(frame)
        if not late:
            servers[-1].send(frame)

    def relay(socket):
        def answer(frame):
            ended.append(ForwardMsg.FromString(frame).HasField("script_finished"))
            socket.send(frame)

        servers.append(socket.connect_to_server())
        servers[-1].on_message(answer)
        socket.on_message(forward)

    page.route_web_socket(re.compile("stream"), relay)
    page.goto(page.url.replace("_stcore/health", "learn"))
    expect(page.get_by_role("button", name="Tent")).to_be_visible()
    go_to(page, "Instances")
    chart(page, "profit-matrix")
    earlier, late = requests[-1], True
    go_to(page, "Learn")
    for _ in range(3):  # each run must end before the next; a call of the page lets frames through
        before = ended.count(True)
        servers[-1].send(earlier)
        wait_until(lambda before=before: page.title() and ended.count(True) > before)
    late = False
    servers[-1].send(requests[-1])
    expect(page.get_by_role("button", name="Tent")).to_be_visible()

import codecs
import re
import shlex
import subprocess
import sys

import pandas as pd
from playwright.sync_api import expect
from streamlit.proto.BackMsg_pb2 import BackMsg

import nqea
from nqea.files.samples import sample
from nqea.words import percent
from tests.browser.actions import (
    button,
    chart,
    choose,
    download,
    give,
    head,
    metric,
    more_settings,
    run_to_the_end,
    scrub_to,
    set_speed,
)

LINK = "?instance=pisinger-150-100-75-4&seed=11&iterations=60&changes=5:no1_share=0"


def copied(page, place=None):
    """What one press of Copy puts on the clipboard."""
    page.evaluate("window.board ??= navigator.clipboard")
    page.locator("[data-test-script-state=notRunning]").wait_for()
    block = (place or page).locator("[data-testid=stCode]:visible")
    button(block, "Copy").click()
    expect(button(block, "Copied")).to_be_visible()
    return page.evaluate("board.readText()")


def test_a_run_goes_on_by_link_file_page_and_code(open_app, new_tab, tmp_path):
    page = open_app(LINK, permissions=["clipboard-read", "clipboard-write"])
    profit = run_to_the_end(page)
    unchanged = nqea.solve(nqea.generate(150, 100, 75, 4), seed=11, iterations=60)
    assert profit != f"{unchanged.profit:,}"

    python = copied(page)
    page.get_by_role("tab", name="Copy as command").click()
    page.evaluate("delete Navigator.prototype.clipboard")  # as on a classroom's http address
    command = shlex.split(copied(page))
    printed = subprocess.check_output([sys.executable, "-c", python], text=True)
    assert printed.split()[0] == profit.replace(",", "")
    printed = subprocess.check_output([sys.executable, "-m", *command], text=True)
    assert printed.splitlines()[1].split() == ["Profit", profit]

    page.get_by_text("Its items", exact=True).click()
    saved, animation, history, items = (
        download(page, name, tmp_path)
        for name in ("Save the run", "Animation (HTML)", "History (CSV)", "This run's items (CSV)")
    )
    assert f"{pd.read_csv(history)['best_profit'].iloc[-1]:,}" == profit
    assert history.read_bytes().startswith(codecs.BOM_UTF8)
    assert pd.read_csv(items)["Item"].tolist() == nqea.load_run(saved).selected

    button(page, "Share").click()
    student = new_tab(copied(page, page.get_by_test_id("stPopoverBody")))
    assert run_to_the_end(student) == profit

    reader = open_app()
    more_settings(reader)
    reader.get_by_text("Open a saved run").click()
    field = reader.locator(".st-key-saved_run input")
    give(field, saved)
    expect(metric(reader, "Best profit")).to_have_text(profit)
    give(field, history)
    expect(reader.get_by_text("not a saved run")).to_be_visible()

    offline = new_tab(animation.as_uri(), offline=True)
    expect(metric(offline, "Best profit")).to_have_text(profit)
    scrub_to(offline, 3)
    expect(metric(offline, "Best profit")).to_have_text(f"{unchanged.history['best_profit'][3]:,}")
    button(offline, "Run").click()
    expect(metric(offline, "Iteration")).not_to_have_text("3")


def test_a_race_plays_from_one_press_by_link_in_present_and_offline(open_app, new_tab, tmp_path):
    page = open_app("?instance=table-v-100&preset=faithful&iterations=40")
    chart(page, "best-profit")
    set_speed(page, "As fast as possible")
    choose(page, "What to watch", "Race ratios")
    expect(page.get_by_text("Each line and gap above is one run")).to_be_visible()
    runs = [
        nqea.solve(sample("table-v-100"), "faithful", iterations=40, no1_share=share)
        for share in (0.1, 0.3, 0.5, 0.7, 0.9)
    ]
    gaps = [percent(100 * (1 - run.profit / 220_537)) for run in runs]
    expect(metric(page, "Gap, NO1")).to_have_text(gaps)
    expect(chart(page, "race-qubits").locator(".hm image")).to_have_count(5)

    offline = new_tab(download(page, "Animation (HTML)", tmp_path).as_uri(), offline=True)
    expect(metric(offline, "Gap, NO1")).to_have_text(gaps)
    page.goto(f"{page.url}&view=present")
    expect(chart(page, "race")).to_be_in_viewport(ratio=1)
    assert head(page) == 0
    scrub_to(page, 40)
    expect(metric(page, "Gap, NO1")).to_have_text(gaps)


def test_writing_the_lab_shows_progress_and_can_be_cancelled_or_refused(open_app):
    page = open_app("?instance=table-v-50&preset=faithful")
    button(page, "Share").click()
    button(page, "Write the lab file").click()
    expect(page.get_by_role("progressbar")).to_be_visible()
    button(page, "Cancel").click()
    expect(button(page, "Write the lab file")).to_be_visible()
    page.goto(f"{page.url}&iterations=1000000000")
    button(page, "Share").click()
    button(page, "Write the lab file").click()
    expect(page.get_by_text("Even the smallest lab takes")).to_be_visible()


def test_a_link_to_a_large_instance_asks_first(open_app):
    page = open_app("?instance=pisinger-10000-100-100-1&iterations=1000000000&trials=1000")
    expect(page.get_by_text("an instance of 10,000 items")).to_be_visible()
    button(page, "Open the sample instead").click()
    expect(page).to_have_url(re.compile("instance=table-v-200&preset=faithful&seed=0$"))


def test_a_bad_link_gives_a_message_and_the_defaults(open_app):
    page = open_app("?instance=table-v-50&no1_share=7")
    expect(page.get_by_text("This link cannot be used")).to_contain_text("no1_share is '7'")
    expect(page.locator(".st-key-status")).to_contain_text("Table V, 200 items")


def test_a_download_begins_although_the_page_ran_again_while_the_press_was_on_its_way(open_app):
    held = []

    def relay(tab):
        def pass_on(message):
            if BackMsg.FromString(message).HasField("backend_operation_request"):
                held.append(lambda: server.send(message))
            else:
                server.send(message)

        server = tab.connect_to_server()
        tab.on_message(pass_on)

    page = open_app("_stcore/health")
    page.route_web_socket(re.compile("stream"), relay)
    page.goto(page.url.replace("_stcore/health", "?instance=table-v-20&iterations=9"))
    run_to_the_end(page)
    button(page, "History (CSV)").click()
    scrub_to(page, 4)
    expect(page.locator("code.language-python")).to_contain_text("run.advance(4)")
    page.locator("[data-test-script-state=notRunning]").wait_for()
    with page.expect_download() as started:
        held.pop()()
    assert started.value.suggested_filename.endswith("_history.csv")

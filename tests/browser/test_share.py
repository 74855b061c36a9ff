import shlex
import subprocess
import sys

import pandas as pd
from playwright.sync_api import expect

import nqea
from tests.browser.actions import button, chart, choose, download, metric, run_to_the_end

LINK = "?instance=pisinger-150-100-75-4&seed=11&iterations=60&changes=5:no1_share=0"


def test_a_run_goes_on_by_link_file_page_and_code(open_app, new_tab, tmp_path):
    page = open_app(LINK)
    profit = run_to_the_end(page)
    unchanged = nqea.solve(nqea.generate(150, 100, 75, 4), seed=11, iterations=60)
    assert profit != f"{unchanged.profit:,}"

    python = page.locator("code.language-python").inner_text()
    page.get_by_role("tab", name="Copy as command").click()
    command = shlex.split(page.locator("code.language-bash").inner_text())
    printed = subprocess.check_output([sys.executable, "-c", python], text=True)
    assert printed.split()[0] == profit.replace(",", "")
    printed = subprocess.check_output([sys.executable, "-m", *command], text=True)
    assert printed.splitlines()[1].split() == ["Profit", profit]

    saved, animation, history, items = (
        download(page, name, tmp_path)
        for name in ("Save the run", "Animation (HTML)", "History (CSV)", "Chosen items (CSV)")
    )
    assert f"{pd.read_csv(history)['best_profit'].iloc[-1]:,}" == profit
    assert pd.read_csv(items)["Item"].tolist() == nqea.load_run(saved).selected

    button(page, "Share").click()
    student = new_tab(page.get_by_test_id("stPopoverBody").locator("code").inner_text())
    assert run_to_the_end(student) == profit

    reader = open_app()
    reader.get_by_text("Open a saved run").click()
    field = reader.locator(".st-key-saved_run input")
    field.set_input_files(saved)
    expect(metric(reader, "Best profit")).to_have_text(profit)
    field.set_input_files(history)
    expect(reader.get_by_text("not a saved run")).to_be_visible()
    choose(reader, "Speed", "Fast")
    button(reader, "Replay").click()
    expect(metric(reader, "Iteration")).not_to_have_text("60")
    expect(metric(reader, "Iteration")).to_have_text("60")
    expect(metric(reader, "Best profit")).to_have_text(profit)

    offline = new_tab(animation.as_uri(), offline=True)
    expect(offline.get_by_text(f"Best profit {profit}.")).to_be_visible()
    best = chart(offline, "Best profit")
    last = best.get_attribute("aria-label")
    button(offline, "Play").click()
    expect(best).not_to_have_attribute("aria-label", last)


def test_a_bad_link_gives_a_message_and_the_defaults(open_app):
    page = open_app("?instance=table-v-50&no1_share=7")
    expect(page.get_by_text("This link cannot be used")).to_contain_text("no1_share is '7'")
    expect(page.locator(".st-key-status")).to_contain_text("Table V, 100 items")

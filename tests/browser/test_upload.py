"""The step between an upload and its use. tests/ui/test_reading_step.py has its many cases."""

from playwright.sync_api import expect

import nqea
from tests.browser.actions import button, chart, download, give, metric
from tests.browser.picker import add_row, type_into

HOSTILE = "<b>x</b> *y*"
PLAN = f"Project,Cost,Value,Notes\nA,4,6,\n{HOSTILE},3,4,More with the next\nC,3,4,\n\nBudget,7\n"


def file(name, text):
    return {"name": name, "mimeType": "text/plain", "buffer": text.encode()}


def test_a_sheet_is_shown_corrected_and_then_opens_at_once(open_app, tmp_path):
    page = open_app("instances")
    chart(page, "profit-matrix")
    page.get_by_role("radio", name="Upload").click()
    give(page.locator("input[type=file]"), file("plan.csv", PLAN))
    expect(page.locator("td[data-role=name]")).to_have_text(["A", HOSTILE, "C"])
    expect(page.locator("td[data-role='not used']").last).to_have_text("More with the next")
    expect(metric(page, "Proven optimum")).to_have_count(0)

    add_row(page, "The pairs")
    for column, text in enumerate([HOSTILE, "C", "5"]):
        type_into(page, "The pairs", 0, column, text)
    expect(page.get_by_text("*y* and C together")).to_contain_text("4 + 4 + 5 = 13")
    button(page, "Download").click()
    saved = download(page, "Save the file", tmp_path)
    assert nqea.read_instance(saved).profit_of([1, 2]) == 13
    page.keyboard.press("Escape")
    button(page, "Use this reading").click()
    expect(metric(page, "Proven optimum")).to_have_text("13")
    expect(chart(page, "profit-matrix")).to_contain_text(HOSTILE)

    give(page.locator("input[type=file]"), saved)
    expect(page.get_by_text("Read plan.xlsx.")).to_be_visible()

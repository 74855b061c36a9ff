"""Each question of the readers' rule can be answered on the upload panel."""

import re
from pathlib import Path

from playwright.sync_api import expect

from tests.browser.actions import button, chart, choose, give, metric

INPUTS = Path(__file__).parents[1] / "files" / "rule_inputs"


def upload(page, name, *change):
    text = (INPUTS / name).read_text()
    data = (text.replace(*change) if change else text).encode()
    file = {"name": name, "mimeType": "application/octet-stream", "buffer": data}
    give(page.locator("input[type=file]").first, file)


def give_capacity(page, capacity):
    field = page.get_by_role("spinbutton", name="Capacity for this file")
    field.fill(str(capacity))
    field.press("Enter")


def test_each_question_has_its_control(open_app):
    page = open_app("instances")
    chart(page, "profit-matrix")
    page.get_by_role("radio", name="Upload").click()
    optimum = metric(page, re.compile("Proven optimum|Best seen here"))

    upload(page, "volume.csv")
    expect(page.get_by_text("several limits is another problem")).not_to_contain_text("=True")
    page.get_by_text("Ignore what is unused", exact=True).click()
    expect(optimum).to_have_text("14")
    # Once under the upload, and once beside the optimum.
    expect(page.get_by_text("'Max volume 4' is not used")).to_have_count(2)

    upload(page, "penalty_matrix.csv", "Penalty", "Yhdessä")
    page.get_by_text("These pairs are profits", exact=True).click()
    expect(optimum).to_have_text("20")

    upload(page, "pairs_by_number.csv", "0,1,14\n", "")
    expect(page.get_by_text("from 0 or from 1")).to_be_visible()
    page.get_by_role("radio", name="0", exact=True).click()
    expect(optimum).to_have_text("16")

    upload(page, "capacity_split.csv")
    expect(page.get_by_text("several numbers, '1 500'")).to_be_visible()
    give_capacity(page, 1500)
    expect(optimum).to_have_text("14")

    upload(page, "graph_n_equals_m.txt")
    expect(page.get_by_text("a graph or a list of items")).to_be_visible()
    choose(page, "Read the file as", "Graph: n m, then edges")
    give_capacity(page, 3)
    expect(optimum).to_have_text("6")

    upload(page, "capacity_then_n.txt", " ", ",")
    expect(page.get_by_text("The table has no header")).to_be_visible()
    choose(page, "Weight column", "B")
    choose(page, "Profit column", "A")
    button(page, "Read the table").click()
    expect(page.get_by_role("textbox", name="Rows of items")).to_have_value("2-6")
    button(page, "Read the table").click()
    give_capacity(page, 8)
    expect(optimum).to_have_text("8")

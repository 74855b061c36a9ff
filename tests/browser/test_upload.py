from pathlib import Path

from playwright.sync_api import expect

from tests.browser.actions import button, chart, choose, give, metric

INPUTS = Path(__file__).parents[1] / "files" / "inputs"


def upload(page, name, text=None):
    data = (INPUTS / name).read_bytes() if text is None else text.encode()
    file = {"name": name, "mimeType": "application/octet-stream", "buffer": data}
    give(page.locator("input[type=file]").first, file)


def test_an_unclear_file_is_shown_and_the_user_points_at_what_to_read(open_app):
    page = open_app("instances")
    chart(page, "profit-matrix")
    page.get_by_role("radio", name="Upload").click()
    optimum = metric(page, "Proven optimum")

    table = (INPUTS / "solver_totals.csv").read_text().replace("Weight,Value", "<b>Last</b>,Nutzen")
    upload(page, "kit.csv", table)
    expect(page.get_by_role("cell", name="<b>Last</b>")).to_be_visible()
    choose(page, "Weight column", "B: <b>Last</b>")
    choose(page, "Profit column", "C: Nutzen")
    button(page, "Read the table").click()
    expect(page.get_by_text("'Total' may sum up other rows")).to_be_visible()
    expect(page.get_by_role("textbox", name="Rows of items")).to_have_value("2-6")
    button(page, "Read the table").click()
    expect(optimum).to_have_text("74")

    upload(page, "soutif_type_1.txt")
    button(page, "The weights may be at most the capacity").click()
    expect(optimum).to_have_text("92")

    block = (INPUTS / "pisinger_hard_style.csv").read_text()
    upload(page, "hard.csv", block.replace("40_1", "40_0").replace("c 23", "c 12") + block)
    choose(page, "Part of the file", "knapPI_1_5_40_1")
    expect(page.get_by_role("heading", name="knapPI_1_5_40_1")).to_be_visible()

    upload(page, "edges.txt", "3 10\n3 17\n10 17\n17 24\n24 31\n")
    expect(page.get_by_text("fits none of the formats")).to_be_visible()
    choose(page, "Read the file as", "SNAP graph")
    expect(page.get_by_text("A graph has no capacity")).to_be_visible()

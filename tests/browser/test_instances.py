import re

from playwright.sync_api import expect

import nqea
from nqea.files.samples import SAMPLE_TITLES, sample
from nqea.files.tables.write import workbook
from nqea.plots.style import axis
from tests.browser.actions import button, chart, choose, give, go_to, metric, run_to_the_end
from tests.browser.picker import type_into

TINY = sample("tiny")


def open_instances(open_app):
    page = open_app()
    go_to(page, "Instances")
    chart(page, "profit-matrix")
    return page


def upload(page, name, data):
    file = {"name": name, "mimeType": "application/octet-stream", "buffer": data}
    give(page.locator("input[type=file]"), file)


def enter(page, label, value):
    field = page.get_by_role("spinbutton", name=label, exact=True)
    field.fill(str(value))
    field.press("Enter")


def test_a_workbook_runs_and_outlives_a_broken_upload(open_app):
    page = open_instances(open_app)
    page.get_by_role("radio", name="Upload").click()
    upload(page, "trip.xlsx", workbook(TINY, with_matrix=False))
    expect(page.get_by_text("Tent and Poles together earn 14")).to_be_visible()
    button(page, "Open in Run").click()
    assert run_to_the_end(page) == str(nqea.solve(TINY, "faithful").profit)

    upload(page, "broken.csv", b"name,weight,profit\nTent,heavy,4\n")
    expect(page.get_by_text("Cell B2 (line 2): found 'heavy' for the weight")).to_be_visible()
    expect(page.get_by_text("Stopped at iteration")).to_have_count(0)
    button(page, "Cancel").click()
    expect(page.get_by_text("Stopped at iteration")).to_be_visible()
    go_to(page, "Instances")
    expect(page.get_by_role("heading", name="Camping trip")).to_be_visible()

    page.get_by_role("radio", name="Sample").click()
    choose(page, "Sample", "Table V, 20 items")
    expect(metric(page, "Items")).to_have_text("20")
    page.get_by_role("button", name="Back to your own instances").click()
    page.get_by_role("button", name="Camping trip: 8 items").click()
    expect(metric(page, "Items")).to_have_text("8")


def test_an_edit_in_the_grid_is_used_at_once_and_a_reload_asks_first(open_app):
    page = open_instances(open_app)
    choose(page, "Sample", SAMPLE_TITLES["tiny"])
    expect(metric(page, "Items")).to_have_text("8")
    page.get_by_role("tab", name="Edit").click()
    type_into(page, "The items", 1, 3, "-6")
    expect(page.get_by_text("'Poles' with 'Tent' is '-6'")).to_be_visible()
    expect(button(page, "Open in Run")).to_be_disabled()
    type_into(page, "The items", 1, 3, "14,5")
    expect(metric(page, "Proven optimum")).to_have_text("38.5")
    type_into(page, "The items", 0, 2, "1004", enter=False)
    button(page, "Open in Run").click()
    expect(chart(page, "best-profit")).to_contain_text("1,038.5")
    with page.expect_event("dialog") as asked:
        page.evaluate("setTimeout(() => location.reload())")
    assert asked.value.type == "beforeunload"
    asked.value.dismiss()


def test_a_squeezed_chart_is_drawn_once_it_has_room_again(open_app):
    page = open_instances(open_app)
    matrix = chart(page, "profit-matrix")
    matrix.evaluate("element => element.style.width = '12px'")
    choose(page, "Sample", SAMPLE_TITLES["table-v-20"])
    expect(metric(page, "Items")).to_have_text("20")
    matrix.evaluate("element => element.style.width = ''")
    expect(matrix).to_have_attribute("aria-label", re.compile("of 20 items"))


def test_an_axis_keeps_its_only_label_at_the_edge(open_app):
    only_zero = axis("Gap", range=[0, 1], tickvals=[0], ticktext=["0.00 %"])
    layout = {"xaxis": only_zero, "margin": {"l": 8}, "width": 400, "height": 300}
    matrix = chart(open_instances(open_app), "profit-matrix")
    matrix.evaluate("(element, layout) => void Plotly.newPlot(element, [], layout)", layout)
    expect(matrix.get_by_text("0.00 %")).to_be_visible()


def test_a_generated_graph_takes_another_k_and_max_clique_raises_it(open_app):
    page = open_instances(open_app)
    page.get_by_role("radio", name="Generate").click()
    choose(page, "Generator", "Planted clique")
    expect(metric(page, "Items")).to_have_text("200")
    for label, value in (("Nodes", 60), ("k", 7), ("Density, %", 30)):
        page.get_by_role("spinbutton", name=label, exact=True).fill(str(value))
    button(page, "Generate").click()
    expect(metric(page, "Optimum")).to_have_text("42")
    enter(page, "Capacity (k)", 9)
    expect(metric(page, "Proven optimum")).to_have_text("62")
    expect(page.get_by_role("spinbutton", name="Nodes")).to_have_value("60")
    button(page, "Back to 7").click()
    expect(metric(page, "Optimum")).to_have_text("42")
    page.get_by_role("tab", name="Max Clique").click()
    button(page, "Raise k").click()
    expect(page.get_by_text("The largest clique found has 7 nodes")).to_be_visible()
    expect(chart(page, "max-clique")).to_contain_text("21 of 21 edges")

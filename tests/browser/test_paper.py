from playwright.sync_api import expect

from nqea.instances.table_v import TABLE_V
from tests.browser.actions import chart, go_to


def row(page, name):
    return page.get_by_role("row").filter(has_text=name).get_by_role("cell")


def test_table_v_and_the_claims_are_recomputed(open_app):
    page = open_app()
    go_to(page, "Paper")
    chart(page, "table-v")
    expect(row(page, "Printed: Pisinger").nth(2)).to_have_text("88,252")
    expect(page.get_by_text("Not measured yet")).to_have_count(4)
    expect(row(page, "proven here")).to_have_count(0)

    page.get_by_text("Quick", exact=True).click()
    page.get_by_role("button", name="Recompute").click()
    for number in range(1, 5):
        chart(page, f"claim-{number}")
    optima = [f"{each.optimum:,}" for each in TABLE_V]
    expect(row(page, "proven here")).to_have_text(["Optimum, proven here", *optima, ""])
    expect(row(page, "hybrid: best")).to_have_text(["hybrid: best", *optima, ""])
    expect(row(page, "literal: hit rate").nth(6)).to_have_text("0/3")
    expect(page.get_by_text("literal against marginal greedy Fails")).to_be_visible()
    expect(page.get_by_text("paper against diagonal greedy Holds")).to_be_visible()

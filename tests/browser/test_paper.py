import pandas as pd
from playwright.sync_api import expect

from nqea.instances.table_v import TABLE_V
from nqea.paper.reproduction import HYBRID, LITERAL, STRONG_START
from tests.browser.actions import button, chart, download


def row(page, name):
    return page.get_by_role("cell", name=name, exact=True).locator("..").get_by_role("cell")


def test_the_page_answers_by_itself_and_tabs_share_the_work(open_app, new_tab, tmp_path):
    page = open_app("paper")
    answer = page.locator(".st-key-paper_answer")
    expect(answer).to_contain_text("In part.")
    expect(answer).to_contain_text("if it starts from the marginal greedy")
    expect(button(page, "Check with more runs")).to_be_visible()
    assert chart(page, "claim-4").bounding_box()["y"] < chart(page, "table-v").bounding_box()["y"]
    card = page.locator(".st-key-claim-1")
    card.get_by_text("Verdicts for the other readings").click()
    expect(card.get_by_role("paragraph").filter(has_text=LITERAL).first).to_contain_text("not hold")
    expect(card.get_by_role("paragraph").filter(has_text=STRONG_START)).to_be_visible()
    expect(page.locator(".st-key-claim-4")).to_contain_text(f"does hold for “{STRONG_START}”")
    optima = [f"{each.optimum:,}" for each in TABLE_V]
    expect(row(page, "Pisinger, in the paper").nth(2)).to_have_text("88,252")
    expect(row(page, "Optimum, proven here")).to_have_text(["Optimum, proven here", *optima, ""])
    expect(row(page, HYBRID)).to_have_text([HYBRID, *optima])

    page.get_by_role("button", name="Export").click()
    runs = pd.read_csv(download(page, "Runs as CSV", tmp_path))
    printed = runs.query("part == 'table' and configuration == @LITERAL")["gap_percent"]
    expect(answer).to_contain_text(f"ends {printed.mean():.1f} % below")
    report = new_tab(download(page, "Report as HTML", tmp_path).as_uri())
    verdict = card.get_by_role("paragraph").nth(1).inner_text().split()
    expect(report.locator("section").first).to_contain_text(" ".join(verdict[-8:]))
    for line in [
        "In part.",
        "88,252",
        *page.get_by_test_id("stCaptionContainer").all_inner_texts(),
    ]:
        expect(report.locator("body")).to_contain_text(line)
    report.close()

    phone = open_app("paper", viewport={"width": 390, "height": 800})
    expect(phone.locator(".st-key-paper_answer")).to_contain_text("In part.")
    expect(phone.get_by_role("progressbar")).to_have_count(0)
    phone.get_by_role("radio", name="Runs at the optimum").click()
    expect(row(phone, LITERAL).last).to_have_text("0 of 5")
    row(phone, LITERAL).last.scroll_into_view_if_needed()
    expect(row(phone, LITERAL).first).to_be_in_viewport(ratio=0.9)

    button(phone, "Check with more runs").click()
    button(phone, "Cancel").click()
    expect(button(phone, "Continue the check")).to_be_visible()
    expect(row(phone, LITERAL).last).to_have_text("0 of 5")

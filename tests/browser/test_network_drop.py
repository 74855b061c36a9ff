"""A tab that comes back. test_closed_tabs.py has one that the server has given up."""

from playwright.sync_api import expect

from tests.browser.actions import button, chart, download
from tests.browser.cable import cut, mend, plugged

FORGOTTEN = "The server has forgotten this tab"


def test_a_tune_outlasts_a_cut_and_the_address_on_screen_a_restart(new_tab, server):
    link = "compare?experiment=tune&instance=table-v-20&time_limit=5&iterations=5"
    page = plugged(new_tab, server, link)
    button(page, "Search for 5 s").click()
    expect(page.get_by_text("What each setting does")).to_be_visible()  # it has begun
    cut(page)
    mend(page)
    expect(page.get_by_text("The confirming runs")).to_be_visible()
    expect(page.get_by_text(FORGOTTEN)).to_have_count(0)

    page.get_by_role("radio", name="Ablations").click()
    page.wait_for_url("**experiment=ablations**")
    cut(page)
    mend(page, forgotten=True)
    button(page, "Dismiss").click()
    expect(page.get_by_text(FORGOTTEN)).to_have_count(0)
    assert "experiment=ablations" in page.url


def test_learn_gets_what_it_asked_for_during_a_cut(new_tab, server):
    page = plugged(new_tab, server, "learn")
    for step, forgotten in (("Why it works", False), ("Family", True)):
        page.locator("[data-test-script-state=notRunning] .nqea-lessons").wait_for()
        cut(page)
        button(page, step).click()
        mend(page, forgotten)
        page.locator(".nqea-lessons .nqea-player").wait_for()
    expect(page.get_by_text(FORGOTTEN)).to_be_visible()


def test_paper_exports_after_the_server_has_forgotten_the_tab(new_tab, server, tmp_path):
    page = plugged(new_tab, server, "paper")
    expect(
        button(page, "Check with more runs").or_(button(page, "Continue the check"))
    ).to_be_visible()
    chart(page, "table-v")
    cut(page)
    mend(page, forgotten=True)
    expect(page.get_by_text(FORGOTTEN)).to_be_visible()
    page.locator("[data-test-script-state=notRunning]").wait_for()
    page.get_by_role("button", name="Export").click()
    assert download(page, "Runs as CSV", tmp_path).stat().st_size

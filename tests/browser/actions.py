"""What a user does and sees, in a few words each."""

import re

from playwright.sync_api import expect

# While a page is drawn again, a figure that has moved also stands, faded, in its old place.
FRESH = ":not([data-stale=true] *)"


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def chart(page, key):
    """The chart with this key, once it is drawn."""
    element = page.locator(f'[data-chart="{key}"]')
    element.locator(".main-svg").first.wait_for()
    return element


def metric(page, label):
    """A headline figure: one of Streamlit's, or one of the player's."""
    cards = page.locator(f"[data-testid=stMetric]{FRESH}, .nqea-player dl > div")
    return cards.filter(has_text=label).locator("[data-testid=stMetricValue], dd")


def set_speed(page, speed):
    page.get_by_role("combobox", name="Speed").select_option(label=speed)


def scrub_to(page, iteration):
    """The head cannot pass the record, so this waits until the record has arrived that far."""
    scrubber = page.get_by_role("slider", name="Iteration shown")
    recorded = "bar.max * parseFloat(bar.style.getPropertyValue('--recorded')) / 100"
    page.wait_for_function(
        f"bar => Math.round({recorded}) >= {iteration}", arg=scrubber.element_handle()
    )
    scrubber.fill(str(iteration))
    expect(page.locator("[data-head]")).to_have_attribute("data-head", str(iteration))


def head(page):
    """The iteration that the player shows."""
    return int(page.locator("[data-head]").get_attribute("data-head"))


def choose(page, label, option):
    page.get_by_role("combobox", name=label).click()
    page.get_by_role("option", name=option, exact=True).click()


def more_settings(page):
    page.get_by_text("More settings").click()


def conclusion(page):
    """Its text, once the other seeds have run."""
    said = page.locator("[data-conclusion]:visible")
    expect(said).to_contain_text(re.compile(r"\d seeds"))
    return said.inner_text()


def go_to(page, title):
    page.get_by_test_id("stTopNavLink").filter(has_text=title).click()


def play_to_the_end(page, key="best-profit"):
    """Play at full speed, once the chart with this key is there."""
    chart(page, key)
    page.locator("[data-test-script-state=notRunning] [data-head][aria-busy=false]").wait_for()
    set_speed(page, "As fast as possible")
    button(page, "Run").click()
    expect(page.locator(".nqea-player [role=status]")).to_contain_text("Stopped at")


def run_to_the_end(page):
    """Play one run, and return the best profit as it is shown."""
    play_to_the_end(page)
    return metric(page, "Best profit").inner_text()


def race_gaps(page):
    """Each lane's gap at the play head, as it is shown."""
    return metric(page, "Gap, ").all_inner_texts()


def give(field, files):
    field.set_input_files(files)


def upload(page, path):
    """Through the picker in the sidebar of Run."""
    page.get_by_role("radio", name="Upload").click()
    give(page.get_by_test_id("stSidebar").locator("input[type=file]"), path)


def download(page, name, folder):
    with page.expect_download() as started:
        button(page, name).click()
    path = folder / started.value.suggested_filename
    started.value.save_as(path)
    return path

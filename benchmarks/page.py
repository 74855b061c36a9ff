"""How soon the Run page is usable, and how often its charts update, in headless Chromium."""

from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter

from playwright.sync_api import Browser, Page

from benchmarks.live_app import chromium, serve
from benchmarks.report import check_targets, print_table

REPEATS = 5
# Counts the frames that Plotly has really drawn with new data.
_COUNT = """() => {
  window.drawn = {};
  for (const chart of document.querySelectorAll("[data-chart]")) {
    const frames = (drawn[chart.dataset.chart] = new Set());
    chart.on("plotly_react", () => frames.add(chart.parentNode.nqeaChart.data.figure));
  }
}"""


def visit(browser: Browser, url: str) -> tuple[Page, float]:
    page = browser.new_context(viewport={"width": 1440, "height": 900}).new_page()
    page.set_default_timeout(180_000)
    start = perf_counter()
    page.goto(url)
    return page, start


def wait_until_usable(page: Page) -> None:
    page.wait_for_function("document.querySelectorAll('[data-chart] .plot-container').length == 5")


def play(page: Page) -> tuple[float, float, float]:
    """The seconds that the default run plays for, and the updates a second of two charts."""
    page.evaluate(_COUNT)
    page.get_by_role("button", name="Run", exact=True).click()
    start = perf_counter()
    page.wait_for_function(
        "document.querySelector('.st-key-status').textContent.includes('Stopped')", polling=100
    )
    seconds = perf_counter() - start
    best, qubits = page.evaluate("[drawn['best-profit'].size, drawn['qubit-history'].size]")
    return seconds, best / seconds, qubits / seconds


def main() -> None:
    with chromium() as browser, TemporaryDirectory() as cache:
        environment = {"NUMBA_CACHE_DIR": cache}
        with serve(environment=environment) as server:
            page, start = visit(browser, server.url)
            page.wait_for_function("document.body.textContent.includes('Compiling the solver')")
            notice = perf_counter() - start
            wait_until_usable(page)
            compiled = perf_counter() - start
            page.context.close()
        rounds = []
        for _ in range(REPEATS):
            launch = perf_counter()
            with serve(environment=environment) as server:
                listening = perf_counter() - launch
                page, start = visit(browser, server.url)
                page.wait_for_function("document.querySelector('.st-key-play button')")
                controls = perf_counter() - start
                wait_until_usable(page)
                rounds.append((listening, controls, perf_counter() - start, *play(page)))
                page.context.close()
    listening, controls, usable, plays, rate, other_rate = map(median, zip(*rounds, strict=True))
    print_table(
        ["measure", "result"],
        [
            ["`nqea app` starts listening after", f"{listening:.1f} s"],
            ["Warm cache: the controls appear after", f"{controls:.1f} s"],
            ["Warm cache: all charts drawn after", f"{usable:.1f} s"],
            ["Cold cache: the page says that it is compiling after", f"{notice:.1f} s"],
            ["Cold cache: all charts drawn after", f"{compiled:.1f} s"],
            ["The default run plays for", f"{plays:.1f} s"],
            ["Updates a second of the best-profit chart, 100 items", f"{rate:.1f}"],
            ["Updates a second of the heatmap, which takes turns", f"{other_rate:.1f}"],
        ],
    )
    check_targets(
        {
            "usable within 3 s with a warm cache": usable <= 3,
            "says that it is compiling within 3 s with a cold one": notice <= 3,
            "at least 8 chart updates a second": rate >= 8,
        }
    )


if __name__ == "__main__":
    main()

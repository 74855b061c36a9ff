"""How soon the Run page is usable, and how often its charts update, in headless Chromium."""

from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter

from playwright.sync_api import Browser, Page

from benchmarks.report import check_targets, print_table
from tests.live_app import chromium, serve

REPEATS = 5
# Counts the frames that Plotly has really drawn with new data.
_COUNT = """() => {
  window.drawn = {};
  for (const chart of document.querySelectorAll("[data-chart]")) {
    const frames = (drawn[chart.dataset.chart] = new Set());
    chart.on("plotly_react", () => frames.add(chart.parentNode.nqeaChart.data.figure));
  }
}"""


# Notes, on the page's own clock, when each of these is first true.
_MILESTONES = """window.reached = {};
new MutationObserver(() => {
  const now = performance.now() / 1000;
  if (document.querySelector(".st-key-play button")) reached.controls ??= now;
  if (document.querySelector("[data-testid=stAlert]")?.textContent.includes("Compiling"))
    reached.notice ??= now;
  if (document.querySelectorAll("[data-chart] .plot-container").length == 5) reached.charts ??= now;
}).observe(document, { childList: true, subtree: true, characterData: true });"""


def visit(browser: Browser, url: str) -> tuple[Page, dict[str, float]]:
    """A first visit, with the seconds that it took to reach each milestone."""
    page = browser.new_context(viewport={"width": 1440, "height": 900}).new_page()
    page.add_init_script(_MILESTONES)
    page.goto(url)
    page.wait_for_function("reached.charts", polling=200, timeout=180_000)
    return page, page.evaluate("reached")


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
            page, cold = visit(browser, server.url)
            notice, compiled = cold["notice"], cold["charts"]
            page.context.close()
        rounds = []
        for _ in range(REPEATS):
            launch = perf_counter()
            with serve(environment=environment) as server:
                listening = perf_counter() - launch
                page, warm = visit(browser, server.url)
                rounds.append((listening, warm["controls"], warm["charts"], *play(page)))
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
            "controls within 3 s with a warm cache": controls <= 3,
            "all charts within 3 s with a warm cache": usable <= 3,
            "says that it is compiling within 3 s with a cold one": notice <= 3,
            "at least 8 chart updates a second": rate >= 8,
        }
    )


if __name__ == "__main__":
    main()

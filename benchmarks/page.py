"""How soon the Run page appears, how smoothly it plays and how soon it answers, in Chromium."""

import argparse
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import median
from time import perf_counter

import numpy as np
from playwright.sync_api import Browser, Page

from benchmarks.report import check_targets, print_table
from tests.browser.actions import button, conclusion, scrub_to, set_speed
from tests.live_app import ROOT, chromium, serve

REPEATS = 3
MOVES = ((100, 0.5), (250, 0.25), (400, 0.6), (550, 0.3), (700, 0.45))  # iteration, and place
OPENING = "?instance=table-v-200&preset=faithful"  # named, so that every checkout plays the same
LARGE = "?instance=pisinger-1000-100-100-1&preset=faithful"


@contextmanager
def visit(browser: Browser, url: str, received: list[int] | None = None) -> Iterator[Page]:
    """A first visit, with an empty browser cache. ``received`` gets each message's size."""
    with browser.new_context(viewport={"width": 1440, "height": 900}) as context:
        page = context.new_page()
        page.add_init_script(path=Path(__file__).with_name("page.js"))
        if received is not None:
            page.on("websocket", lambda s: s.on("framereceived", lambda m: received.append(len(m))))
        page.goto(url)
        page.wait_for_function("probe.firstChart", polling=200, timeout=180_000)
        yield page


def side_by_side(browser: Browser, folder: Path) -> tuple[float, float, float]:
    """On a server that has just started, with its kernels compiled: the seconds until the bare
    address has its first chart, and the frames a second at 200 and at 1000 items."""
    others = {} if folder == ROOT else {"PYTHONPATH": str(folder), "NUMBA_CACHE_DIR": ""}
    with serve(folder=folder, environment=others) as server:
        with visit(browser, server.url) as page:
            first = page.evaluate("probe.firstChart / 1000")
        with visit(browser, f"{server.url}/{OPENING}") as page:
            small = play(page)
        with visit(browser, f"{server.url}/{LARGE}") as page:
            return first, small, play(page)


def play(page: Page) -> float:
    """Play to the end. Returns the frames a second of the chart in sight that had the fewest."""
    page.locator("[data-chart]").last.locator(".main-svg").first.wait_for()
    page.evaluate("probe.countFrames()")
    button(page, "Run").click()
    page.wait_for_function("probe.rates", polling=500, timeout=180_000)
    return min(page.evaluate("probe.rates").values())


def scrubbing(page: Page) -> list[float]:
    """Milliseconds from each move of the mouse to the painted frame that shows it."""
    box = page.get_by_role("slider", name="Iteration shown").bounding_box()
    assert box
    page.evaluate("probe.timeScrubbing()")
    page.mouse.move(box["x"] + box["width"] - 8, box["y"] + box["height"] / 2)
    page.mouse.down()
    for step in range(1, 41):
        page.mouse.move(box["x"] + box["width"] * (1 - step / 42), box["y"] + box["height"] / 2)
        page.wait_for_timeout(30)
    page.mouse.up()
    return page.evaluate("probe.scrubs")


def moved_control(page: Page, iteration: int, place: float) -> tuple[float, float]:
    """Milliseconds from letting go of the slider to the painted branch, and to its whole band."""
    scrub_to(page, iteration)
    button(page, "Run").click()
    page.wait_for_timeout(500)
    slider = page.get_by_role("slider", name="Learning rate")
    box = slider.bounding_box()
    assert box
    slider.hover()
    page.mouse.down()
    page.mouse.move(box["x"] + place * box["width"], box["y"] + box["height"] / 2, steps=5)
    page.evaluate("probe.timeChange()")
    page.mouse.up()
    page.wait_for_function("probe.change.band", polling=200)
    change = page.evaluate("probe.change")
    return change["branch"], change["band"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("release", type=Path, nargs="?", help="a checkout to compare with")
    release = parser.parse_args().release
    folders = [ROOT, release] if release else [ROOT]
    received: list[int] = []
    with chromium() as browser:
        visits = [[side_by_side(browser, each) for each in folders] for _ in range(REPEATS)]
        (first, small, large), *others = np.median(visits, axis=0)
        with serve() as server:
            with visit(browser, server.url, received) as page:
                start, _ = perf_counter(), play(page)
                plays = perf_counter() - start
                conclusion(page)
                page.get_by_text("Take it with you").wait_for()
                kilobytes, scrubs = sum(received) / 1000, scrubbing(page)
                set_speed(page, "Slow")
                moves = [moved_control(page, *move) for move in MOVES]
            with visit(browser, f"{server.url}/{OPENING}&race=algorithm") as page:
                race = play(page)
    branch, band = map(median, zip(*moves, strict=True))
    slowest_branch = max(milliseconds for milliseconds, _ in moves)
    print_table(
        ["measure", "result"],
        [
            ["The first chart appears after", f"{first:.2f} s"],
            ["Frames a second of the slowest chart in sight, 200 items", f"{small:.0f}"],
            ["The same at 1000 items", f"{large:.0f}"],
            *(
                ["Those three in the other checkout", "{:.2f} s, {:.0f}, {:.0f}".format(*other)]
                for other in others
            ),
            ["Frames a second in the race of algorithms, 200 items", f"{race:.0f}"],
            ["The default run plays for", f"{plays:.0f} s"],
            [
                "Scrubbing shows after, median (most)",
                f"{median(scrubs):.0f} ({max(scrubs):.0f}) ms",
            ],
            [
                "A moved control shows after, median (most)",
                f"{branch:.0f} ({slowest_branch:.0f}) ms",
            ],
            ["Its typical band has all 20 seeds after", f"{band / 1000:.1f} s"],
            ["Sent over the websocket, to open the page and play the run", f"{kilobytes:.0f} kB"],
        ],
    )
    check_targets(
        {
            "45 frames a second in the default run": small >= 45,
            "30 frames a second in a race": race >= 30,
            "20 frames a second at 1000 items": large >= 20,
            "scrubbing shows within 50 ms, in the median": median(scrubs) <= 50,
            "a moved control shows within 400 ms, in the median": branch <= 400,
            "at most 450 kB over the websocket": kilobytes <= 450,
        }
    )


if __name__ == "__main__":
    main()

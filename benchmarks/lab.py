"""The lab file of the opening instance: its size, how soon it is written, and how it answers."""

import subprocess
import sys
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter

from playwright.sync_api import Browser

from benchmarks.page import play, visit
from benchmarks.report import check_targets, print_table
from tests.browser.actions import button, chart, scrub_to
from tests.live_app import chromium

REPEATS = 5
KEYS = ["ArrowUp"] * 5 + ["ArrowRight"] * 3 + ["ArrowDown"] * 5 + ["ArrowLeft"] * 6


def first_chart(browser: Browser, path: Path) -> float:
    with visit(browser, path.as_uri()) as page:
        return page.evaluate("probe.firstChart / 1000")


def main() -> None:
    with TemporaryDirectory() as folder, chromium() as browser:
        lab = Path(folder, "lab.html")
        start = perf_counter()
        subprocess.run([sys.executable, "-m", "nqea", "lab", "--output", lab], check=True)
        seconds, megabytes = perf_counter() - start, lab.stat().st_size / 1e6
        first = median(first_chart(browser, lab) for _ in range(REPEATS))
        with visit(browser, lab.as_uri()) as page:
            frames = play(page)
            scrub_to(page, 600)
            page.evaluate("probe.timeCells()")
            for key in KEYS:
                chart(page, "map").press(key)
                page.wait_for_timeout(500)
            cells = page.evaluate("probe.cells")
        with visit(browser, f"{lab.as_uri()}#race=algorithm") as page:
            button(page, "Pause").click()
            frames = min(frames, play(page))
    print_table(
        ["measure", "result"],
        [
            ["The file's size", f"{megabytes:.1f} MB"],
            ["It is written in", f"{seconds:.0f} s"],
            ["Its first chart appears after", f"{first:.2f} s"],
            [
                "A chosen cell shows after, median (most)",
                f"{median(cells):.0f} ({max(cells):.0f}) ms",
            ],
            ["Frames a second, of a cell or a race, whichever has fewer", f"{frames:.0f}"],
        ],
    )
    check_targets(
        {
            "at most 9 MB": megabytes <= 9,
            "written in at most 60 s": seconds <= 60,
            "a cell shows within 100 ms, in the median": median(cells) <= 100,
            "30 frames a second": frames >= 30,
        }
    )


if __name__ == "__main__":
    main()

"""The lab file of the opening instance: its size, how soon it is written, and how it answers."""

import argparse
import os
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
# What the second release's "Animation (HTML)" wrote for its opening run.
_EXPORT = """
import sys, nqea
from nqea.plots.run.playback import Playback
from nqea.plots.run.report import report
from nqea.plots.run.scene import Scene
from nqea.ui.recording import greedy_solutions
run = nqea.solve(nqea.from_recipe("table-v-100"), "faithful")
page = report(Playback([Scene(run, run.iterations, greedy_solutions(run.instance))]))
open(sys.argv[1], "w", encoding="utf-8").write(page)
"""


def first_chart(browser: Browser, path: Path) -> float:
    with visit(browser, path.as_uri()) as page:
        return page.evaluate("probe.firstChart / 1000")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("release", type=Path, help="a checkout of e64283c")
    release = parser.parse_args().release
    with TemporaryDirectory() as folder, chromium() as browser:
        lab, export = Path(folder, "lab.html"), Path(folder, "run.html")
        theirs = os.environ | {"PYTHONPATH": str(release)}
        subprocess.run([sys.executable, "-c", _EXPORT, export], cwd=release, env=theirs, check=True)
        start = perf_counter()
        subprocess.run([sys.executable, "-m", "nqea", "lab", "--output", lab], check=True)
        seconds, megabytes = perf_counter() - start, lab.stat().st_size / 1e6
        visits = [[first_chart(browser, path) for path in (lab, export)] for _ in range(REPEATS)]
        first, before = map(median, zip(*visits, strict=True))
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
            ["The same for one run, as the second release exports it", f"{before:.2f} s"],
            [
                "A chosen cell shows after, median (most)",
                f"{median(cells):.0f} ({max(cells):.0f}) ms",
            ],
            ["Frames a second, of a cell or a race, whichever has fewer", f"{frames:.0f}"],
        ],
    )
    check_targets(
        {
            "at most 10 MB": megabytes <= 10,
            "written in at most 60 s": seconds <= 60,
            "the first chart no later than the exported run's": first <= before,
            "a cell shows within 100 ms, in the median": median(cells) <= 100,
            "30 frames a second": frames >= 30,
        }
    )


if __name__ == "__main__":
    main()

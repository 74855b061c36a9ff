"""The README's one command, from a fresh clone to the first chart, beside an earlier commit."""

import argparse
import os
import re
import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter

import numpy as np
from playwright.sync_api import Browser

from benchmarks.page import visit
from benchmarks.report import check_targets, print_table
from tests.live_app import ROOT, chromium, serve

TURNS = 4  # for each commit, as one start may be a third slower than the next


def first_start(browser: Browser, commit: str) -> tuple[float, float]:
    """The seconds of that commit's own install, and from there to the first chart."""
    with TemporaryDirectory() as name:
        clone = Path(name)
        subprocess.run(["git", "clone", "-q", ROOT, clone], check=True)
        subprocess.run(["git", "checkout", "-q", commit], cwd=clone, check=True)
        readme = (clone / "README.md").read_text(encoding="utf-8")
        (install,) = re.findall(r"^(.*) && \.venv/bin/nqea app$", readme, re.MULTILINE)
        started = perf_counter()
        subprocess.run(install, shell=True, cwd=clone, check=True, capture_output=True)
        installed = perf_counter()
        command = (".venv/bin/nqea", "app", "--no-browser", "--port")
        with serve(command, clone) as server, visit(browser, server.url):
            return installed - started, perf_counter() - installed


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("commit", help="the commit to compare with")
    commits = [parser.parse_args().commit, "HEAD"]
    for name in ("PYTHONDONTWRITEBYTECODE", "PYTHONPATH", "NUMBA_CACHE_DIR"):
        os.environ.pop(name, None)  # a newcomer has set none of these
    with chromium() as browser:
        turns = [[first_start(browser, commit) for commit in commits] for _ in range(TURNS)]
    times = np.mean(turns, axis=0)
    print("Turn by turn:", ", ".join(f"{sum(new) / sum(old):.0%}" for old, new in turns))
    rows = [
        [commit, *(f"{seconds:.0f} s" for seconds in (*each, sum(each)))]
        for commit, each in zip(commits, times, strict=True)
    ]
    print_table(["commit", "the install", "from there to the first chart", "in all"], rows)
    share = sum(times[1]) / sum(times[0])
    check_targets({f"at most 55 % of the other's time ({share:.0%})": share <= 0.55})


if __name__ == "__main__":
    main()

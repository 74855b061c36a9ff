"""How fast files are read, how that grows with their size, and the app's memory at 5000 items.

python -m benchmarks.reading [PUBLIC] [--release FOLDER] [--quick]

PUBLIC is a folder of public files to check. FOLDER is a copy of an earlier release, to read the
same files side by side. --quick stops after that and the refusals.
"""

import argparse
import csv
import json
import os
import subprocess
import sys
import threading
import time
import tracemalloc
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
import psutil

import nqea
from benchmarks.report import check_targets, print_table
from nqea.files.read import File, read_draft
from nqea.files.write import FORMATS
from tests.live_app import ROOT, chromium, serve

MB = 2**20
SIZES = (500, 5000)
TEXT_FORMATS = ("billionnet-soutif", "edge-list", "csv", "json")
_TIMED_READ = """
import os, sys, time, nqea
read = nqea.read_instance
start = time.process_time() + os.times()[2]
instance = read(sys.argv[1])
print(time.process_time() + os.times()[2] - start, instance.fingerprint)
"""


def seconds(*works: Callable[[], object], repeats: int = 5) -> list[float]:
    """The least CPU time of each, taking turns so that all meet the same load."""

    def once(work: Callable[[], object]) -> float:
        start = time.process_time() + sum(os.times()[2:4])  # a workbook is read by a child process
        work()
        return time.process_time() + sum(os.times()[2:4]) - start

    return np.min([[once(work) for work in works] for _ in range(repeats)], axis=0).tolist()


def against_pandas(folder: Path) -> dict[str, bool]:
    instance = nqea.generate(1000)
    pairs = instance.size * (instance.size + 1) // 2
    numbers = {"json": 1000**2, "csv": 1000**2, "edge-list": 3 * pairs}
    rows, ratios = [], {}
    for key in (*TEXT_FORMATS, "xlsx"):
        path, count = folder / f"instance{FORMATS[key].suffix}", numbers.get(key, pairs)
        if key == "csv":  # as pandas would write it, with every cell of the matrix filled
            own = pd.DataFrame({"weight": instance.weights, "profit": instance.item_profits})
            own.join(pd.DataFrame(instance.profits)).to_csv(path, index_label="name")
        else:
            nqea.write_instance(instance, path)
        table = np.resize(instance.profits, (count // 1000, 1000))
        np.savetxt(plain := folder / "plain.csv", table, "%d", ",")
        ours, theirs = seconds(
            partial(nqea.read_instance, path, instance.capacity),
            partial(pd.read_csv, plain, header=None),
            repeats=7,
        )
        ratios[key] = ours / theirs
        times = (f"{1000 * value:,.0f}" for value in (ours, theirs))
        rows.append([FORMATS[key].title, f"{count:,}", *times, f"{ratios[key]:.1f}"])
    print_table(["1000 items", "numbers", "ms", "pandas.read_csv, ms", "ratio"], rows)
    del ratios["xlsx"]  # zipped XML: shown, but no match for a CSV parser
    return {"every text format within 3 times pandas.read_csv": max(ratios.values()) <= 3}


def against_release(folder: Path, release: Path) -> dict[str, bool]:
    """The least CPU time of three first reads, each in a new process, taking turns."""

    def once(code: Path, path: Path) -> tuple[float, str]:
        command, environment = [sys.executable, "-c", _TIMED_READ, str(path)], {"PYTHONPATH": ""}
        output = subprocess.check_output(command, cwd=code, env=os.environ | environment, text=True)
        return float(output.split()[0]), output.split()[1]

    rows, speedups, same = [], {}, True
    for key in ("xlsx", *TEXT_FORMATS):
        items = 1000 if key == "xlsx" else 3000
        nqea.write_instance(nqea.generate(items), path := folder / f"side{FORMATS[key].suffix}")
        reads = [[once(code, path) for code in (release, ROOT)] for _ in range(3)]
        then, now = (min(side)[0] for side in zip(*reads, strict=True))
        same &= reads[0][0][1] == reads[0][1][1]
        speedups[key] = then / now
        rows.append([FORMATS[key].title, items, f"{then:.2f}", f"{now:.2f}", f"{then / now:.1f}"])
    print_table(["format", "items", "release, s", "now, s", "times as fast"], rows)
    return {
        "both read the same instances": same,
        "no format is over 10 % slower": min(speedups.values()) >= 0.9,
    }


def refusals() -> dict[str, bool]:
    """Small files that would take gigabytes. The peak is that of the process up to each."""
    script = ROOT / "tests" / "files" / "small_but_huge.py"
    results = json.loads(subprocess.check_output([sys.executable, script]))
    rows = (
        [
            name,
            f"{r['bytes'] / 1000:.0f}",
            f"{r['seconds']:.2f}",
            f"{r['processor']:.2f}",
            f"{r['peak'] / MB:.0f}",
        ]
        for name, r in results.items()
    )
    print_table(["file", "kB", "seconds", "CPU seconds", "peak so far, MB"], rows)
    quick = (r["message"] and r["seconds"] <= 2 and r["peak"] <= 500 * MB for r in results.values())
    return {"each is refused within 2 s and 500 MB": all(quick)}


def growth(folder: Path) -> dict[str, bool]:
    instances = [nqea.generate(items) for items in SIZES]
    rows, factors = [], []
    for key in TEXT_FORMATS:
        costs = []
        for instance in instances:
            nqea.write_instance(instance, path := folder / f"{instance.size}{FORMATS[key].suffix}")
            (taken,) = seconds(partial(nqea.read_instance, path), repeats=2)
            tracemalloc.start()
            nqea.read_instance(path)
            costs.append([path.stat().st_size / MB, taken, tracemalloc.get_traced_memory()[1] / MB])
            tracemalloc.stop()
        factors.append(np.divide(costs[1], costs[0]))
        cells = (f"{a:.3g} → {b:.3g} (× {b / a:.0f})" for a, b in zip(*costs, strict=True))
        rows.append([FORMATS[key].title, *cells])
    print_table(["500 → 5000 items", "file, MB", "seconds", "peak memory, MB"], rows)
    size, time_factor, peak = np.transpose(factors)
    return {
        "time grows no faster than the file": bool((time_factor <= size).all()),
        "memory grows no faster than the file": bool((peak <= size).all()),
    }


def in_the_app(path: Path) -> dict[str, bool]:
    """Upload the file on Instances, inspect it, and play a run for ten seconds."""
    with serve() as server, chromium() as browser, ThreadPoolExecutor(1) as pool:
        process, stop = psutil.Process(server.pid), threading.Event()

        def watch() -> float:
            peak = 0
            while not stop.wait(0.005):
                peak = max(peak, process.memory_info().rss)
            return peak / MB

        watching = pool.submit(watch)
        try:
            page = browser.new_page()
            page.set_default_timeout(180_000)
            page.goto(f"{server.url}/instances")
            page.get_by_role("radio", name="Upload").click()
            page.locator("input[type=file]").set_input_files(path)
            page.get_by_text("× 20 blocks").wait_for()
            page.get_by_role("button", name="Open in Run").click()
            page.locator('[data-chart="best-profit"] .main-svg').first.wait_for()
            page.get_by_role("button", name="Run", exact=True).click()
            page.get_by_role("button", name="Pause").wait_for()
            time.sleep(10)
        finally:
            stop.set()
    print(f"The server's peak resident memory with 5000 items: {watching.result():.0f} MB\n")
    return {"a 5000-item run plays in under 1.5 GB": watching.result() * MB < 1.5e9}


def public_files(folder: Path) -> dict[str, bool]:
    with (folder / "best_known.csv").open(newline="") as table:
        rows = list(csv.DictReader(table))
    loaded, agree = [], []
    for row in rows:
        draft = read_draft([File(row["file"], (folder / row["file"]).read_bytes())])
        instance = draft.instance(int(row["capacity"]))
        loaded.append(instance.size == int(row["items"]) and instance.capacity in draft.capacities)
        if draft.solution is not None:
            profit = instance.profit_of(draft.solution)
            agree.append(instance.fits(draft.solution) and profit == float(row["best_known"]))
    return {
        f"all {len(rows)} public cases load": all(loaded),
        f"the {len(agree)} solutions inside files earn the best-known profit": all(agree),
    }


def main() -> None:
    parser = argparse.ArgumentParser()
    parser.add_argument("public", type=Path, nargs="?")
    parser.add_argument("--release", type=Path)
    parser.add_argument("--quick", action="store_true")
    given = parser.parse_args()
    targets = (public_files(given.public) if given.public else {}) | refusals()
    with TemporaryDirectory() as name:
        folder = Path(name)
        if given.release:
            targets |= against_release(folder, given.release)
        if not given.quick:
            targets |= against_pandas(folder) | growth(folder) | in_the_app(folder / "5000.txt")
    check_targets(targets)


if __name__ == "__main__":
    main()

"""How fast files are read, how that grows with their size, and the app's memory at 5000 items.

python -m benchmarks.reading [FOLDER]    # with a folder, also check every public file in it
"""

import csv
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
from nqea.instances.read import File, read_draft
from nqea.instances.write import FORMATS
from tests.live_app import chromium, serve

MB = 2**20
SIZES = (500, 5000)
TEXT_FORMATS = ("billionnet-soutif", "edge-list", "csv", "json")


def seconds(*works: Callable[[], object], repeats: int = 5) -> list[float]:
    """The least CPU time of each, taking turns so that all meet the same load."""

    def once(work: Callable[[], object]) -> float:
        start = time.process_time()
        work()
        return time.process_time() - start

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
            repeats=1 if key == "xlsx" else 7,
        )
        ratios[key] = ours / theirs
        times = (f"{1000 * value:,.0f}" for value in (ours, theirs))
        rows.append([FORMATS[key].title, f"{count:,}", *times, f"{ratios[key]:.1f}"])
    print_table(["1000 items", "numbers", "ms", "pandas.read_csv, ms", "ratio"], rows)
    del ratios["xlsx"]  # zipped XML, read by openpyxl: shown, but no match for a CSV parser
    return {"every text format within 3 times pandas.read_csv": max(ratios.values()) <= 3}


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
    targets = public_files(Path(sys.argv[1])) if len(sys.argv) > 1 else {}
    with TemporaryDirectory() as name:
        folder = Path(name)
        targets |= against_pandas(folder) | growth(folder) | in_the_app(folder / "5000.txt")
    check_targets(targets)


if __name__ == "__main__":
    main()

"""The solver beside plain NumPy, the presets beside each other, and the time to compile."""

import argparse
import os
import subprocess
import sys
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter

import numpy as np

import nqea
from benchmarks.report import check_targets, print_table
from nqea.paths import APP_ROOT
from tests.numpy_nqea import NumpyNqea

ITERATIONS, SEEDS = 300, 5


def against_numpy() -> dict[str, bool]:
    rows, ratios = [], {}
    for items in (100, 250):
        instance = nqea.from_recipe(f"table-v-{items}")
        nqea.solve(instance, iterations=1)  # compiles
        compiled, plain = [], []
        for seed in range(SEEDS):
            start = perf_counter()
            result = nqea.solve(instance, seed=seed, iterations=ITERATIONS)
            middle = perf_counter()
            curve = NumpyNqea(instance, seed).run(ITERATIONS)
            compiled.append(middle - start)
            plain.append(perf_counter() - middle)
            if curve != result.history["best_profit"].tolist():
                raise SystemExit(f"The two versions differ at {items} items, seed {seed}.")
        ratios[items] = median(plain) / median(compiled)
        times = (f"{1e6 * median(each) / ITERATIONS:,.0f} µs" for each in (compiled, plain))
        rows.append([items, *times, f"{ratios[items]:.0f} ×"])
    print_table(["items", "numba, an iteration", "NumPy, an iteration", "ratio"], rows)
    return {"at least 30 times as fast as NumPy at 250 items": ratios[250] >= 30}


def against_paper() -> dict[str, bool]:
    presets, rows, worst = ("paper", "faithful", "elite"), [], 0.0
    for items in (20, 100, 250):
        instance = nqea.from_recipe(f"table-v-{items}")
        runs = [[nqea.solve(instance, preset, seed) for preset in presets] for seed in range(15)]
        times = np.median([[run.seconds / run.iterations for run in row] for row in runs], axis=0)
        rows.append([items, *(f"{1e6 * each:.0f} µs ({each / times[0]:.2f})" for each in times)])
        worst = max(worst, times.max() / times[0])
    print_table(["items", *(f"`{preset}`, an iteration" for preset in presets)], rows)
    return {"an iteration of faithful or elite takes at most 1.2 times one of paper": worst <= 1.2}


# Prints the processor seconds of a first solve, then the least of a solve and of a comparison.
_TIMED = """
import time, nqea
def least(work, repeats):
    times = []
    for _ in range(repeats):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)
instance = nqea.from_recipe("table-v-200")
cold = least(lambda: nqea.solve(instance, "faithful"), 1)
warm = least(lambda: [nqea.solve(instance, preset) for preset in ("faithful", "paper")], 25)
print(cold, warm, least(lambda: nqea.compare(instance, "fig3", seeds=2, iterations=300), 8))
"""


def processor_times(folder: Path) -> list[float]:
    """With an empty compile cache."""
    with TemporaryDirectory() as cache:
        environment = os.environ | {"NUMBA_CACHE_DIR": cache, "PYTHONPATH": str(folder)}
        printed = subprocess.check_output(
            [sys.executable, "-c", _TIMED], cwd=folder, env=environment
        )
    return list(map(float, printed.split()))


def against_release(release: Path) -> dict[str, bool]:
    folders = (release.resolve(), APP_ROOT)
    then, now = np.min([[processor_times(each) for each in folders] for _ in range(2)], axis=0)
    limits = {"a cold solve": 0.65, "a warm solve": 1.1, "a comparison": 1.0}
    rows = list(zip(limits, then, now, now / then, strict=True))
    print_table(
        ["processor time of", "the release", "now", "ratio"],
        [[name, f"{old:.3g} s", f"{new:.3g} s", f"{ratio:.2f}"] for name, old, new, ratio in rows],
    )
    return {
        f"{name} takes at most {limits[name]} times the release's": ratio <= limits[name]
        for name, _, _, ratio in rows
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--release", type=Path, help="a checkout of a238ed3 to compare with")
    release = parser.parse_args().release
    targets = against_numpy() | against_paper()
    check_targets(targets | (against_release(release) if release else {}))


if __name__ == "__main__":
    main()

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


def cold_start(folder: Path, preset: str) -> float:
    """The seconds to a first result with an empty compile cache."""
    program = f"import nqea; nqea.solve(nqea.generate(20), '{preset}')"
    with TemporaryDirectory() as cache:
        environment = os.environ | {"NUMBA_CACHE_DIR": cache, "PYTHONPATH": str(folder)}
        start = perf_counter()
        subprocess.run([sys.executable, "-c", program], cwd=folder, env=environment, check=True)
        return perf_counter() - start


def against_release(release: Path) -> dict[str, bool]:
    starts = {"the release, `paper`": (release.resolve(), "paper")}
    starts |= {f"`{preset}`": (APP_ROOT, preset) for preset in ("faithful", "elite")}
    seconds = np.min([[cold_start(*each) for each in starts.values()] for _ in range(2)], axis=0)
    print_table(["cold start", *starts], [["seconds", *(f"{each:.1f}" for each in seconds)]])
    return {"a cold start takes at most 20 % longer": seconds.max() <= 1.2 * seconds[0]}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--release", type=Path, help="a checkout to compare the cold start with")
    release = parser.parse_args().release
    targets = against_numpy() | against_paper()
    check_targets(targets | (against_release(release) if release else {}))


if __name__ == "__main__":
    main()

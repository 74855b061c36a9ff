"""The numba solver beside plain NumPy, doing the very same iterations."""

from statistics import median
from time import perf_counter

import nqea
from benchmarks.report import check_targets, print_table
from tests.numpy_nqea import NumpyNqea

ITERATIONS, SEEDS = 300, 5


def main() -> None:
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
    check_targets({"at least 30 times as fast as NumPy at 250 items": ratios[250] >= 30})


if __name__ == "__main__":
    main()

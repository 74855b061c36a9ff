"""How near the app's default run gets on large instances, with 1000 iterations and with its own."""

from statistics import median

import nqea
from benchmarks.report import check_targets, print_table
from nqea.solver.options import APP_PRESET
from nqea.solver.settings import resolve
from nqea.teaching.races import watchable_iterations

SIZES = (500, 1000, 2000)
DENSITIES = (25, 50, 75, 100)
INDICES = (11, 12)
HYBRID_SECONDS = 2


def measure(items: int) -> tuple[float, float, float]:
    """The median gap at 1000 iterations; then the median and the worst with the app's."""
    short, long = [], []
    for instance in (nqea.generate(items, 100, d, i) for d in DENSITIES for i in INDICES):
        iterations = watchable_iterations(instance, resolve(APP_PRESET))
        runs = [nqea.solve(instance, APP_PRESET, iterations=n) for n in (1000, iterations)]
        strong = nqea.solve(instance, "hybrid", time_limit=HYBRID_SECONDS)
        best = max(run.profit for run in (strong, *runs))
        short.append(100 * (1 - runs[0].profit / best))
        long.append(100 * (1 - runs[1].profit / best))
    return median(short), median(long), max(long)


def main() -> None:
    rows = {items: measure(items) for items in SIZES}
    print_table(
        ["items", "median gap, 1000 iterations", "the app's iterations", "worst"],
        ([items, *(f"{gap:.2f} %" for gap in gaps)] for items, gaps in rows.items()),
    )
    check_targets({f"within 1.5 % at {items} items": row[1] <= 1.5 for items, row in rows.items()})


if __name__ == "__main__":
    main()

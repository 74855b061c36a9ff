"""How fast solve_exact proves, how tight its bound is where it cannot, and how soon it stops.

python -m benchmarks.exact FOLDER
"""

import argparse
import itertools
import statistics
import threading
import tracemalloc
from collections.abc import Iterable, Iterator
from pathlib import Path
from time import perf_counter

import nqea
from benchmarks.collection import Case, public_cases, table_v_cases
from benchmarks.report import check_targets, print_table
from nqea.exact.prove import Proof, solve_exact

LARGE_SECONDS = 5
GENERATED = ((5000, 100), (10_000, 5), (10_000, 100))  # items, density
CANCEL_AFTER = (0.2, 0.7, 1.5, 3)  # seconds: from the set-up to the search


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    folder = parser.parse_args().folder
    table_v = prove_all(table_v_cases(), 10)
    standard = prove_all(public_cases(folder, "standard"), 60)
    imdb = prove_all(public_cases(folder, "edge_list"), LARGE_SECONDS)
    group2 = prove_all(public_cases(folder, "group2"), LARGE_SECONDS)

    groups = {case.name: [proof] for case, proof in table_v}
    for size, results in itertools.groupby(standard, lambda result: result[0].instance.size):
        groups[f"Billionnet-Soutif, {size} items"] = [proof for _, proof in results]
    groups["IMDB, 1021 items"] = [proof for _, proof in imdb]
    groups["Group II, 1000 items"] = [proof for _, proof in group2]
    print_table(
        ["instances", "proven", "median s", "longest s", "median gap", "largest gap"],
        ([name, *summary(proofs)] for name, proofs in groups.items()),
    )
    delays: list[float] = []
    print_table(
        ["items", "density", "gap", "stopped at", "longest wait after cancel", "added memory"],
        generated_rows(delays),
    )

    whole = table_v + standard + group2
    check_targets(
        {
            "all of Table V proven within 10 s each": all(proof.proven for _, proof in table_v),
            "40 or more standard instances proven within 60 s each": (
                sum(proof.proven for _, proof in standard) >= 40
            ),
            # IMDB's published values are rounded to one decimal.
            "no bound below a published profit": (
                all(proof.bound >= case.best_known for case, proof in whole)
                and all(proof.bound >= case.best_known - 0.05 for case, proof in imdb)
            ),
            "stops within a second of its limit or of a cancel": max(delays) < 1,
        }
    )


def prove_all(cases: Iterable[Case], time_limit: float) -> list[tuple[Case, Proof]]:
    return [(case, solve_exact(case.instance, time_limit)) for case in cases]


def gap(proof: Proof) -> float:
    """Percent by which the bound lies above the solution."""
    return 100 * (proof.bound / proof.profit - 1) if proof.profit else float("inf")


def summary(proofs: list[Proof]) -> list[str]:
    seconds, gaps = [proof.seconds for proof in proofs], [gap(proof) for proof in proofs]
    return [
        f"{sum(proof.proven for proof in proofs)} of {len(proofs)}",
        *(f"{pick(seconds):.2f}" for pick in (statistics.median, max)),
        *(f"{pick(gaps):.2g} %" for pick in (statistics.median, max)),
    ]


def generated_rows(delays: list[float]) -> Iterator[list[str]]:
    for items, density in GENERATED:
        instance = nqea.generate(items, 100, density, index=1)
        tracemalloc.start()
        proof = solve_exact(instance, LARGE_SECONDS)
        memory = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        wait = max(wait_after_cancel(instance, seconds) for seconds in CANCEL_AFTER)
        delays += [wait, proof.seconds - LARGE_SECONDS]
        yield [
            f"{items:,}",
            f"{density} %",
            f"{gap(proof):.2g} %",
            f"{proof.seconds:.2f} s",
            f"{wait:.2f} s",
            f"{memory / 1e6:,.0f} MB",
        ]


def wait_after_cancel(instance: nqea.Instance, seconds: float) -> float:
    cancel, started = threading.Event(), perf_counter()
    threading.Timer(seconds, cancel.set).start()
    solve_exact(instance, None, cancel=cancel)
    return max(0, perf_counter() - started - seconds)


if __name__ == "__main__":
    main()

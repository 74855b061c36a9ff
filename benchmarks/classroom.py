"""Twenty viewers play runs while one more runs a sweep, round after round, on loopback."""

import argparse
import asyncio
from statistics import median
from time import perf_counter
from typing import NamedTuple

import psutil

import nqea
from benchmarks.report import check_targets, print_table
from benchmarks.viewer import open_tab
from tests.live_app import serve

VIEWERS = 20


class Visit(NamedTuple):
    right: bool  # finished without an error, with its seed's profit
    rate: float
    seconds: float


class Round(NamedTuple):
    visits: list[Visit]
    sweep_seconds: float
    peak_mb: float


async def play(url: str, seed: int, profit: float) -> Visit:
    async with open_tab(url, query=f"instance=table-v-100&seed={seed}") as tab:
        await tab.until(lambda: bool(tab.metrics))
        await tab.press("Run")
        start = perf_counter()
        await tab.until_text("Stopped at")
        seconds = perf_counter() - start
        right = tab.metrics["Best profit"] == f"{profit:,}" and not tab.errors
        return Visit(right, tab.frames / seconds, seconds)


async def sweep(url: str) -> float:
    async with open_tab(url, page="compare") as tab:
        await tab.choose("Sweep")
        await tab.until_text("A first look")
        await tab.press("Run ")
        start = perf_counter()
        await tab.until_text("Whitney tests")
        if tab.errors:
            raise SystemExit(f"The sweep failed: {tab.errors[0]}")
        return perf_counter() - start


async def one_round(url: str, server: psutil.Process, first_seed: int) -> Round:
    instance, seeds = nqea.from_recipe("table-v-100"), range(first_seed, first_seed + VIEWERS)
    profits = {seed: nqea.solve(instance, seed=seed).profit for seed in seeds}
    sweeping = asyncio.create_task(sweep(url))
    playing = asyncio.gather(*(play(url, *each) for each in profits.items()))
    peak = 0
    while not (sweeping.done() and playing.done()):
        peak = max(peak, server.memory_info().rss)
        await asyncio.sleep(0.1)
    return Round(playing.result(), sweeping.result(), peak / 2**20)


def row_of(number: int, round_: Round) -> list[object]:
    right, rates, seconds = zip(*round_.visits, strict=True)
    return [
        number,
        f"{sum(right)} of {VIEWERS}",
        f"{median(rates):.1f} ({min(rates):.1f})",
        f"{max(seconds):.0f} s",
        f"{round_.sweep_seconds:.0f} s",
        f"{round_.peak_mb:.0f} MB",
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=12, choices=range(2, 101), metavar="N")
    count = parser.parse_args().rounds
    with serve() as server:
        process = psutil.Process(server.pid)
        rounds = [asyncio.run(one_round(server.url, process, n * VIEWERS)) for n in range(count)]
        quiet = "Traceback" not in server.log()
    header = ["round", "right result", "updates a second, median (least)", "longest run", "sweep"]
    print_table([*header, "peak memory"], (row_of(*each) for each in enumerate(rounds, 1)))
    peaks, late = [each.peak_mb for each in rounds], count * 2 // 3
    check_targets(
        {
            "every viewer gets its seed's result": all(v.right for r in rounds for v in r.visits),
            "no error in the server's log": quiet,
            "memory grows under 5 % in the last third": max(peaks) < 1.05 * max(peaks[:late]),
        }
    )


if __name__ == "__main__":
    main()

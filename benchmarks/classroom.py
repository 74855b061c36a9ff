"""A hundred viewers open the Run page within half a minute, and each plays a seed of their own."""

import argparse
import asyncio
from pathlib import Path
from time import perf_counter
from typing import NamedTuple

import numpy as np
import psutil

import nqea
from benchmarks.report import check_targets, print_table
from benchmarks.viewer import Viewer, open_tab
from nqea.solver.options import APP_PRESET
from nqea.solver.result import timeline_of
from tests.live_app import ROOT, serve

VIEWERS = 100
ARRIVAL_SECONDS = 30
PLAY_SECONDS = 12
RECIPE = "table-v-100"


class Visit(NamedTuple):
    tab: Viewer
    opening: float  # the seconds until Run can be pressed
    waiting: float  # and from the press until the record is whole


async def play(url: str, seed: int, delay: float) -> Visit:
    """Press Run as soon as it can be pressed, follow the typical band, and watch to the end."""
    await asyncio.sleep(delay)
    start = perf_counter()
    async with open_tab(url, f"instance={RECIPE}&preset={APP_PRESET}&seed={seed}") as tab:
        while not tab.parts:
            await asyncio.sleep(tab.message["askIn"] / 1000)
            await tab.report(0, playing=False)
        pressed = perf_counter()
        await tab.report(0, playing=True)  # waited for, even if the record is whole already
        while not tab.complete:
            await tab.report(0, playing=True)
        whole = perf_counter()
        while tab.message["askIn"]:
            await asyncio.sleep(tab.message["askIn"] / 1000)
            await tab.report(1, playing=True)
        for turn in tab.message["reportAt"]:  # where a slider follows the stages
            played = (turn / tab.parts["run"]["length"]) ** 0.5
            await asyncio.sleep(pressed + played * PLAY_SECONDS - perf_counter())
            await tab.report(turn, playing=True)
        await asyncio.sleep(pressed + PLAY_SECONDS - perf_counter())
        await tab.report(tab.parts["run"]["recorded"], playing=False)
        return Visit(tab, pressed - start, whole - pressed)


async def lesson(url: str, server: psutil.Process) -> tuple[list[Visit], float]:
    """The visits, and the server's peak memory in MB."""
    async with open_tab(url):  # the teacher's, so that the server has loaded its code
        delays = np.random.default_rng(0).uniform(0, ARRIVAL_SECONDS, VIEWERS)
        playing = asyncio.gather(*(play(url, *each) for each in enumerate(delays)))
        peak = 0
        while not playing.done():
            peak = max(peak, server.memory_info().rss)
            await asyncio.sleep(0.1)
    return playing.result(), peak / 2**20


def is_right(tab: Viewer, seed: int) -> bool:
    result = nqea.solve(nqea.from_recipe(RECIPE), APP_PRESET, seed)
    chances = np.rint(255 * timeline_of(result).probabilities())
    profit = tab.parts["headline"]["figures"][0]["texts"][-1]
    same = np.array_equal(tab.columns["chances"], chances) and profit == f"{result.profit:,}"
    return same and not tab.errors


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("checkout", type=Path, nargs="?", default=ROOT, help="the app to serve")
    folder = parser.parse_args().checkout
    with serve(folder=folder, environment={"PYTHONPATH": str(folder)}) as server:
        process = psutil.Process(server.pid)
        visits, peak = asyncio.run(lesson(server.url, process))
        seconds, quiet = sum(process.cpu_times()[:2]), "Traceback" not in server.log()
    tabs, opening, waiting = zip(*visits, strict=True)
    right = sum(is_right(tab, seed) for seed, tab in enumerate(tabs))
    opened, waited = (np.percentile(times, [50, 95]) for times in (opening, waiting))
    print_table(
        ["measure", "result"],
        [
            ["Viewers who got their seed's whole record", f"{right} of {VIEWERS}"],
            [
                "From opening until Run can be pressed, median (95 %)",
                "{:.2f} ({:.2f}) s".format(*opened),
            ],
            [
                "From the press to the whole record, median (95 %)",
                "{:.2f} ({:.2f}) s".format(*waited),
            ],
            ["The server's peak memory", f"{peak:.0f} MB"],
            ["The server's processor time, with its start", f"{seconds:.0f} s"],
        ],
    )
    check_targets(
        {
            "every viewer gets their seed's whole record": right == VIEWERS,
            "95 % within 3 s of the press": waited[1] <= 3,
            "under 1.5 GB": peak < 1500,
            "no error in the server's log": quiet,
        }
    )


if __name__ == "__main__":
    main()

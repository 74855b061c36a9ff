"""Fills the compile cache with all that the app's pages use, the most wanted first.

The server runs this in a process of its own: numba compiles under one lock and holds the GIL, so a
thread would stall every page. ``python -m nqea.ui.precompile`` does the same in the foreground.
"""

import gc
import os
import re
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from typing import Any

import numba
import psutil

import nqea
from nqea import threads
from nqea.kernels.cache import cache_folder
from nqea.paths import PACKAGE

# A file in the cache's folder. Another numba or Python has to compile again.
_DONE = f"complete-{numba.__version__}-{sys.implementation.cache_tag}"
_READY = "ready"
_PATIENCE_SECONDS = 90  # for a child that is stuck
_first_run = threading.Event()  # is clear only while the child compiles the first run's kernels
_first_run.set()
_counts: list[int] = []  # how many of those are compiled, and how many there are


@cache
def start() -> None:
    """The child ends when this process does, however that comes about."""
    if (folder := cache_folder()) is None or (folder / _DONE).exists():
        return
    with suppress(OSError):  # then each kernel is compiled when it is first needed
        child = subprocess.Popen(
            [sys.executable, "-m", __name__, str(os.getpid())],
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,  # the server meets any fault itself, and reports it
            cwd=PACKAGE.parent,
            env=os.environ | {"NUMBA_CACHE_DIR": str(folder.parent.resolve())},
        )
        _first_run.clear()
        threads.start(lambda: _listen(child))


def wait_for_the_first_run() -> None:
    """Loading its kernels once the child has them is quicker than compiling them here too."""
    _first_run.wait(_PATIENCE_SECONDS)
    _first_run.set()


def first_run_counts() -> tuple[int, ...]:
    """How many of its kernels are compiled, and how many there are. Empty if none is under way."""
    return () if _first_run.is_set() else tuple(_counts)


def follow_compilations(on_start: Callable[[], object], on_end: Callable[[Any], object]) -> None:
    """``on_end`` gets the source function. If numba has changed its events, neither is called."""
    with suppress(Exception):
        from numba.core import event

        class Listener(event.Listener):
            def on_start(self, _started: Any) -> None:
                on_start()

            def on_end(self, ended: Any) -> None:
                on_end(getattr(ended.data.get("dispatcher"), "py_func", None))

        event.register("numba:compile", Listener())


def _listen(child: subprocess.Popen) -> None:
    """The child prints the two counts after each kernel, and a word after the last."""
    with child:
        for line in child.stdout or ():
            if counts := re.fullmatch(rb"(\d+) (\d+)\s*", line):
                _counts[:] = map(int, counts.groups())
            elif line.strip() == _READY.encode():
                _first_run.set()
    _first_run.set()


def _compile_the_first_run() -> None:
    from nqea.solver import loop, qubits

    def under(kernel: Any) -> set[Any]:
        source = kernel.py_func
        spaces = [source.__globals__, vars(qubits)]  # the loop calls its operators by their module
        named = (space.get(name) for space in spaces for name in source.__code__.co_names)
        return {source}.union(*(under(each) for each in named if hasattr(each, "py_func")))

    def report(compiled: Any) -> None:
        if compiled in left:
            left.remove(compiled)
            print(len(needed) - len(left), len(needed), flush=True)

    needed = under(loop.advance)
    left = set(needed)
    print(0, len(needed), flush=True)
    follow_compilations(lambda: None, report)
    nqea.solve(nqea.generate(10), iterations=1)
    print(_READY, flush=True)


def compile_all() -> None:
    from nqea.baselines.rivals.swaps import greedy_with_swaps
    from nqea.running.algorithms import ALGORITHMS
    from nqea.solver.options import PRESETS

    searches: dict[str, dict[str, Any]] = {name: {"algorithm": name} for name in ALGORITHMS}
    searches |= {name: {"preset": name} for name in PRESETS}
    for highest in (100, 10**6):  # large numbers have kernels of their own
        instance = nqea.generate(30, highest)
        nqea.solve_exact(instance)
        for options in searches.values():
            nqea.solve(instance, iterations=3, **options)
        nqea.solve(instance, iterations=2049, stop_when_settled=False)  # ends between two rows
        greedy_with_swaps(instance)
        if highest == 100:
            from nqea.plots.learn.course import part  # slow to load, and a proof is wanted sooner

            part("NO1 and NO2", 0)
            part("Iteration", 0)
    if folder := cache_folder():
        (folder / _DONE).touch()


def _end_with(server: int) -> None:
    with suppress(psutil.Error):
        psutil.Process(server).wait()
    os._exit(0)


if __name__ == "__main__":
    if sys.argv[1:]:
        threads.start(lambda: _end_with(int(sys.argv[1])))
        gc.disable()  # collecting would slow the compiler, and free little
        _compile_the_first_run()
        gc.enable()
        psutil.Process().nice(getattr(psutil, "IDLE_PRIORITY_CLASS", 19))
    compile_all()

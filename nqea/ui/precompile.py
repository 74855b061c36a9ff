"""Fills the compile cache with all that the app's pages use, the most wanted first.

The server runs this in a process of its own: numba compiles under one lock and holds the GIL, so a
thread would stall every page. ``python -m nqea.ui.precompile`` does the same in the foreground.
"""

import os
import signal
import subprocess
import sys
import threading
from contextlib import suppress
from typing import Any

from nqea.kernels.cache import cache_folder
from nqea.paths import PACKAGE

_DONE = "complete"  # a file in the cache's folder
_CHILD = "--until-input-ends"
_children: list[subprocess.Popen] = []  # kept, so that their pipes close only with this process


def start() -> None:
    """At the lowest priority. The child ends when this process does, however that comes about."""
    if (folder := cache_folder()) is None or (folder / _DONE).exists():
        return
    command = [sys.executable, "-m", __name__, _CHILD]
    idle = getattr(subprocess, "IDLE_PRIORITY_CLASS", 0)
    with suppress(OSError):  # then each kernel is compiled when it is first needed
        child = subprocess.Popen(
            command, stdin=subprocess.PIPE, cwd=PACKAGE.parent, creationflags=idle
        )
        _children.append(child)


def compile_all() -> None:
    import nqea
    from nqea.baselines.rivals.swaps import greedy_with_swaps
    from nqea.plots.learn.course import part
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
            part("NO1 and NO2", 0)
            part("Iteration", 0)
    if folder := cache_folder():
        (folder / _DONE).touch()


def _end_with_the_parent() -> None:
    os.read(0, 1)
    os._exit(0)


if __name__ == "__main__":
    if _CHILD in sys.argv:
        signal.signal(signal.SIGINT, signal.SIG_DFL)  # Ctrl-C reaches it too, and prints nothing
        if sys.platform != "win32":
            os.nice(19)
        threading.Thread(target=_end_with_the_parent, daemon=True).start()
    compile_all()

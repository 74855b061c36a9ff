"""What all the lessons cost to compute and to send, and how soon a control's effect shows."""

import gzip
import time
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from playwright.sync_api import Frame, Locator

import nqea
from benchmarks.report import check_targets, print_table
from nqea.plots.encode import to_json
from nqea.plots.learn.course import course
from tests.browser.lab import sandboxed, write_lab
from tests.browser.lessons import open_step
from tests.live_app import chromium

ROUNDS, MOST_SECONDS, MOST_MB, MOST_MS = 5, 20, 2.5, 100
CONTROLS = {  # a control of each step, and the keys that move it
    "Problem": ("button", "Tent", ["Enter"]),
    "Qubit": ("button", "1000 times", ["Enter"]),
    "String": ("slider", "shown", ["End", "Home"]),
    "NO1 and NO2": ("slider", "How sure", ["End", "Home"]),
    "NO3": ("radio", "The best", ["ArrowRight", "ArrowLeft"]),
    "Iteration": ("button", "Go on", ["Enter"]),
    "Experiments": ("radio", "Learning rate", ["ArrowRight", "ArrowLeft"]),
    "Why it works": ("button", "Try another seed", ["Enter"]),
    "Family": ("slider", "shown", ["End", "Home"]),
}
# From the key to the end of the last frame in which the lesson changed.
STOPWATCH = """() => {
  addEventListener("keydown", ({ timeStamp }) => (window.pressed = timeStamp), true);
  const painted = () => setTimeout(() => (window.took = performance.now() - window.pressed));
  const watched = { subtree: true, childList: true, attributes: true, characterData: true };
  new MutationObserver(() => requestAnimationFrame(painted)).observe(document.body, watched);
}"""


def delays(frame: Frame, control: Locator, keys: list[str]) -> list[float]:
    control.focus()
    frame.wait_for_timeout(1000)
    taken = []
    for key in keys * ROUNDS:
        frame.page.keyboard.press(key)
        frame.wait_for_timeout(600)
        taken.append(frame.evaluate("took"))
    return taken


def main() -> None:
    nqea.compare(nqea.generate(items=10), "rivals", seeds=1, iterations=1)  # loads the kernels
    start = time.process_time()
    data = to_json(dict(course()))
    seconds, size = time.process_time() - start, len(gzip.compress(data.encode())) / 1e6
    print(f"The course takes {seconds:.1f} s of CPU, and is {size:.2f} MB when gzipped.\n")
    taken = {}
    with TemporaryDirectory() as folder, chromium() as browser:
        write_lab(lab := Path(folder, "lab.html"))
        page = browser.new_page(viewport={"width": 1280, "height": 720})
        page.goto(sandboxed(lab, "#step=Problem"))
        frame = page.frames[1]
        frame.evaluate(STOPWATCH)
        for step, (role, name, keys) in CONTROLS.items():
            open_step(frame, step)
            control = frame.get_by_role(role, name=name)  # type: ignore[arg-type]
            taken[step] = median(delays(frame, control, keys))
    print_table(["step", "median delay"], ((step, f"{ms:.0f} ms") for step, ms in taken.items()))
    check_targets(
        {
            f"at most {MOST_SECONDS} s of CPU": seconds <= MOST_SECONDS,
            f"at most {MOST_MB} MB": size <= MOST_MB,
            f"every control shows within {MOST_MS} ms": max(taken.values()) <= MOST_MS,
        }
    )


if __name__ == "__main__":
    main()

"""The check of one file, which the command and the app share."""

import re
from collections.abc import Generator
from contextlib import closing
from itertools import zip_longest

from nqea.errors import InputError
from nqea.experiments import files
from nqea.experiments.execute import pool
from nqea.experiments.verify.claims import Differs, Unchecked, check_instance, check_optimum
from nqea.experiments.verify.saved_experiment import SavedExperiment
from nqea.experiments.verify.saved_run import SavedRun
from nqea.files.formats.content import unpacked
from nqea.files.formats.document import open_document
from nqea.running.start import AnyRun
from nqea.solver import run_file
from nqea.words import amount

REPRODUCES, DIFFERS, UNCHECKED, DAMAGED = "reproduces", "differs", "unchecked", "damaged"
_SHORTEST_PROBE, _LONGEST_PROBE = 0.01, 0.5  # seconds


class Check:
    """``row`` fills in as the steps go. Equal ``keys`` mean equal instances, settings and seeds."""

    def __init__(self, name: str, most_seconds: float) -> None:
        columns = ("status", "finding", "same_as", "instance", "settings", "seeds", "result")
        self.row = {"file": name} | dict.fromkeys(columns, "")
        self.keys: set[str] = set()
        self.progress = 0.0
        self._most_seconds = most_seconds
        self._limit = f"the limit is {most_seconds:,g} s. The command's --time-limit raises it."

    def steps(self, content: bytes, client: pool.Client) -> Generator[None, None, None]:
        deadline = client.clock() + self._most_seconds
        try:
            with closing(self._steps(_opened(content), client)) as steps:
                for self.progress in steps:
                    if client.clock() > deadline:
                        raise Unchecked(f"Running it again took too long: {self._limit}")
                    yield
            status, finding = REPRODUCES, ""
        except Differs as found:
            status, finding = DIFFERS, str(found)
        except Unchecked as found:
            status, finding = UNCHECKED, str(found)
        except MemoryError:
            status, finding = UNCHECKED, "The memory ran out."
        except Exception as error:  # whatever a file holds, the next one must still be checked
            status, finding = DAMAGED, str(error).removeprefix(": ")
        self.row |= {"status": status, "finding": finding}
        if status != REPRODUCES and self.row["result"]:
            self.row["result"] = f"The file claims: {self.row['result']}"

    def _steps(
        self, saved: SavedRun | SavedExperiment, client: pool.Client
    ) -> Generator[float, None, None]:
        """Each yields the share that is done."""
        self.keys = saved.keys
        self.row |= {"settings": saved.settings, "seeds": saved.seeds, "result": saved.result}
        self.row["instance"] = "; ".join(
            each.recipe or f"“{each.name}” (no recipe, capacity {amount(each.capacity)})"
            for each in saved.instances
        )
        for instance, recipe in zip_longest(saved.instances, saved.recipes):
            check_instance(instance, recipe)
        needed = 0.0
        for run, iterations in saved.runs():
            yield 0
            needed += _seconds_for(run, iterations)
            if needed > self._most_seconds:
                raise Unchecked(f"It would take {needed:,.0f} s or more, and {self._limit}")
        yield from saved.repeat(client)
        for instance in saved.instances:
            yield 1
            check_optimum(instance)


def _seconds_for(run: AnyRun, iterations: int) -> float:
    """The higher a first estimate, the longer the second, as one wait for a core may explain it."""
    estimate = 0.0
    for _ in range(2):
        seconds = min(max(estimate / 100, _SHORTEST_PROBE), _LONGEST_PROBE)
        run.advance(iterations - run.iteration, seconds=seconds)
        estimate = run.seconds * iterations / max(run.iteration, 1)
    return estimate


def _opened(content: bytes) -> SavedRun | SavedExperiment:
    text = unpacked(content).replace(b"\0", b"")  # of UTF-16, which some editors write
    if not (found := re.search(rb'"format"\s*:\s*"nqea-(run|experiment)"', text)):
        raise InputError("This is neither a saved run nor a saved experiment.")
    if found[1] == b"run":
        return open_document(content, "", "run", run_file.VERSION, SavedRun)
    return open_document(content, "", "experiment", files.VERSION, SavedExperiment)

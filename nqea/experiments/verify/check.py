"""The check of one file, which the command and the app share."""

import hashlib
import re
from collections.abc import Generator
from contextlib import closing
from itertools import chain

from nqea.errors import InputError
from nqea.experiments import files
from nqea.experiments.execute import pool
from nqea.experiments.verify.claims import Differs, Unchecked, check_instance, check_optimum
from nqea.experiments.verify.saved_experiment import SavedExperiment
from nqea.experiments.verify.saved_run import SavedRun
from nqea.files.formats.content import unpacked
from nqea.files.formats.document import open_document
from nqea.solver import run_file
from nqea.words import amount

REPRODUCES, DIFFERS, UNCHECKED, DAMAGED = "reproduces", "differs", "unchecked", "damaged"
_PROBE_SECONDS = 0.01


class Check:
    """``row`` fills in as the steps go. Files that hold the same runs get the same ``digest``."""

    def __init__(self, name: str, most_seconds: float) -> None:
        columns = ("status", "instance", "settings", "seeds", "result", "finding")
        self.row, self.digest = {"file": name} | dict.fromkeys(columns, ""), ""
        self._most_seconds = most_seconds
        self._saved: SavedRun | SavedExperiment | None = None

    def progress(self) -> float:
        return self._saved.progress if self._saved else 0

    def steps(self, content: bytes, client: pool.Client) -> Generator[None, None, None]:
        try:
            yield from self._steps(content, client)
            self.row["status"] = REPRODUCES
        except (Differs, Unchecked) as found:
            status = DIFFERS if isinstance(found, Differs) else UNCHECKED
            self.row |= {"status": status, "finding": str(found)}
        except Exception as error:  # whatever a file holds, the next one must still be checked
            self.row |= {"status": DAMAGED, "finding": str(error).removeprefix(": ")}
        self._saved = None

    def _steps(self, content: bytes, client: pool.Client) -> Generator[None, None, None]:
        self._saved = saved = _opened(content)
        self.row |= {"settings": saved.settings, "seeds": saved.seeds, "result": saved.result}
        self.digest = hashlib.sha256(repr(saved.content).encode()).hexdigest()
        self.row["instance"] = "; ".join(
            each.recipe or f"“{each.name}” (no recipe, capacity {amount(each.capacity)})"
            for each in saved.instances
        )
        for instance, recipe in zip(saved.instances, saved.recipes, strict=True):
            check_instance(instance, recipe)
        limit = f"the limit is {self._most_seconds:,g} s. The command's --time-limit raises it."
        needed = 0.0
        for run, iterations in saved.runs():
            yield
            done = run.advance(iterations, seconds=_PROBE_SECONDS)
            needed += run.seconds * iterations / max(done, 1)
            if needed > self._most_seconds:
                raise Unchecked(f"Running it again would take {needed:,.0f} s or more, and {limit}")
        deadline = client.clock() + self._most_seconds
        with closing(saved.repeat(client)) as steps:
            for _ in chain(steps, map(check_optimum, saved.instances)):
                if client.clock() > deadline:
                    raise Unchecked(f"Running it again took too long: {limit}")
                yield


def _opened(content: bytes) -> SavedRun | SavedExperiment:
    text = unpacked(content).replace(b"\0", b"")  # of UTF-16, which some editors write
    if not (found := re.search(rb'"format"\s*:\s*"nqea-(run|experiment)"', text)):
        raise InputError("This is neither a saved run nor a saved experiment.")
    if found[1] == b"run":
        return open_document(content, "", "run", run_file.VERSION, SavedRun)
    return open_document(content, "", "experiment", files.VERSION, SavedExperiment)

"""Which verdicts on some runs have been seen, since each is a further chance of a false one."""

import hashlib
from collections.abc import Iterable
from itertools import islice

from nqea.experiments.plan.design import Design
from nqea.solver.options import Option

COMPARED = Option("compared", "", "whole", 0, "", high=10**6)


class Looks:
    """The record of designs that share runs.

    ``judged`` has a digest of the runs behind each test that was shown. ``compared`` counts the
    configurations that were shown, with those that have been removed since. A link or a file
    carries these two, and its own design is then the first to be noted.
    """

    def __init__(self, judged: Iterable[str] = (), compared: int = 0) -> None:
        self.judged, self.compared = list(dict.fromkeys(judged)), compared
        self._runs: set[str] = set()
        self._cells: set[str] = set()

    def covers(self, design: Design) -> bool:
        """A record of which nothing has been noted yet covers any design."""
        return not self._runs or not self._runs.isdisjoint(_first_runs(design))

    def note(self, design: Design) -> None:
        """Its results have been seen, and may guide the choice of the next design."""
        self.compared = self.compared_with(design)
        self._runs.update(_first_runs(design))
        self._cells |= _cells(design)

    def count(self, design: Design, done: int | None = None) -> None:
        """A test has been shown, of all its runs, or of the ``done`` ones before it was stopped."""
        self.judged = self._judged_with(design, done)

    def narrow(self, whole: Design, part: Design) -> None:
        """Under the correction for the whole, a part shows no difference that the whole did not.

        So it is the same look, whose digests are joined by dots.
        """
        self.note(whole)
        old, new = _digest(whole), _digest(part)
        self.judged = [f"{look}.{new}" if old in look else look for look in self.judged]

    def number(self, design: Design, done: int | None = None) -> int:
        """Which look that test is. The same runs again are the same look."""
        digest, judged = _digest(design, done), self._judged_with(design, done)
        return next(number for number, look in enumerate(judged, 1) if digest in look)

    def compared_with(self, design: Design) -> int:
        new = len(_cells(design) - self._cells)
        return self.compared + new if self._cells else max(self.compared, new)

    def _judged_with(self, design: Design, done: int | None) -> list[str]:
        """The whole design was planned before any part of it was seen, so it comes first."""
        digests = dict.fromkeys([_digest(design), _digest(design, done)])
        return self.judged + [each for each in digests if each not in " ".join(self.judged)]


def _first_runs(design: Design) -> list[str]:
    return sorted({task.key for task in islice(design.tasks(), design.size // len(design.seeds))})


def _cells(design: Design) -> set[str]:
    pairs = zip(design.cells, design.run_options, strict=True)
    return {repr((cell.algorithm, sorted(options.items()))) for cell, options in pairs}


def _digest(design: Design, done: int | None = None) -> str:
    runs = _first_runs(design)
    whole = len(runs) * len(design.seeds)
    text = repr((runs, whole, whole if done is None else done))
    return hashlib.sha256(text.encode()).hexdigest()[:6]

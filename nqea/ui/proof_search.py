"""Seek an instance's optimum in the background, once for all pages and tabs."""

import threading
from collections.abc import Generator
from dataclasses import replace
from functools import lru_cache
from time import monotonic

from nqea.exact.prove import Proof, solve_exact
from nqea.files.samples import sample_optimum
from nqea.instances.instance import Instance
from nqea.ui.job_owner import JobOwner

_ATTEMPT_SECONDS = (1, 15)  # a quick line first, then a real try at a proof
_ABANDONED_SECONDS = 3
# One proof at a time for the whole server, so that live runs keep the other cores.
_turn = threading.Lock()
_lookup = threading.Lock()


class _Abandoned(threading.Event):
    """It counts as set once no page has asked for a while, so that a closed tab stops the work."""

    asked = 0.0

    def is_set(self) -> bool:
        return monotonic() - self.asked > _ABANDONED_SECONDS


class ProofSearch(JobOwner):
    """``proof`` is the best selection and the lowest bound so far. The instance is not kept."""

    def __init__(self) -> None:
        self.proof: Proof | None = None
        self._attempts = list(_ATTEMPT_SECONDS)
        self._abandoned = _Abandoned()

    @property
    def searching(self) -> bool:
        return bool(self._attempts) and not self.error

    @property
    def error(self) -> str | None:
        """A sentence for the page. A search that has failed is not tried again."""
        cause = self.failure
        return cause and f"The search for the optimum failed, so it stays unproven: {cause}"

    def go_on(self, instance: Instance) -> None:
        self._abandoned.asked = monotonic()
        if self.searching and sample_optimum(instance) is not None:
            self._attempts = []
        if self.searching:
            self.keep_going(self._steps(instance))

    def _steps(self, instance: Instance) -> Generator[None, None, None]:
        while self._attempts and not self._abandoned.is_set():
            with _turn:
                found = solve_exact(instance, self._attempts[0], cancel=self._abandoned)
            self.proof = combined(self.proof or found, found)
            if self.proof.proven:
                self._attempts = []
            elif not self._abandoned.is_set():
                self._attempts = self._attempts[1:]
            yield


def seek_proof(instance: Instance) -> ProofSearch:
    """The instance's search. It goes on only while some page calls this every second or two."""
    search = search_of(instance)
    search.go_on(instance)
    return search


def search_of(instance: Instance) -> ProofSearch:
    """What has been found so far, without searching on."""
    problem = instance.recipe or instance.fingerprint  # the first is quicker on a large instance
    with _lookup:
        return _search(problem)


def combined(one: Proof, other: Proof) -> Proof:
    best, bound = max(one, other, key=lambda proof: proof.profit), min(one.bound, other.bound)
    return replace(best, bound=bound, proven=best.profit == bound)


@lru_cache(maxsize=256)
def _search(_problem: str) -> ProofSearch:
    return ProofSearch()

"""Seek an instance's optimum in the background, once for all pages and tabs."""

import threading
from dataclasses import replace
from functools import lru_cache, partial

from nqea import threads
from nqea.exact.prove import Proof, solve_exact
from nqea.files.samples import sample_optimum
from nqea.instances.instance import Instance
from nqea.ui.job import Job, Steps

_ATTEMPT_SECONDS = (1, 15)  # a quick line first, then a real try at a proof
# One proof at a time for the whole server, so that live runs keep the other cores.
_turn = threading.Lock()
_lookup = threading.Lock()


class ProofSearch:
    """``proof`` is the best selection and the lowest bound so far. The instance is not kept."""

    def __init__(self) -> None:
        self.proof: Proof | None = None
        self._needed = True
        self._job = Job()

    @property
    def searching(self) -> bool:
        return self._needed and not self._job.ended

    @property
    def error(self) -> str | None:
        """A sentence for the page. A search that has failed is not tried again."""
        cause = self._job.error
        return cause and f"The search for the optimum failed, so it stays unproven: {cause}"

    def go_on(self, instance: Instance) -> None:
        self._needed = self.searching and sample_optimum(instance) is None
        if self._needed:
            self._job.ask(self._steps(instance))

    def _steps(self, instance: Instance) -> Steps:
        stop = threading.Event()
        try:
            yield from threads.awaited(threads.start(partial(self._attempts, instance, stop)))
        finally:
            stop.set()

    def _attempts(self, instance: Instance, stop: threading.Event) -> None:
        for seconds in _ATTEMPT_SECONDS:
            with _turn:
                if stop.is_set():
                    return
                found = solve_exact(instance, seconds, cancel=stop)
                self.proof = combined(self.proof or found, found)
            if self.proof.proven:  # without waiting for another turn
                return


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

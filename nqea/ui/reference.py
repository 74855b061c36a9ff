"""Find an instance's reference line in the background: the optimum, or a band up to a bound."""

import threading
from concurrent.futures import Future
from functools import partial
from time import monotonic

from nqea import threads
from nqea.exact.prove import Proof, solve_exact
from nqea.instances.instance import Instance
from nqea.plots.run.scene import Reference, stated_reference

_ATTEMPT_SECONDS = (1, 15)  # a quick line first, then a real try at a proof
_ABANDONED_SECONDS = 5
# One proof at a time for the whole server, so that live runs keep the other cores.
_turn = threading.Lock()


class ReferenceSearch:
    """It works only while a page keeps asking, so a closed tab soon stops."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.reference = stated_reference(instance)
        self._attempts = [] if instance.proven else list(_ATTEMPT_SECONDS)
        self._attempt: Future[Proof | None] | None = None
        self._cancel = threading.Event()
        self._asked = monotonic()

    @property
    def searching(self) -> bool:
        return bool(self._attempts)

    def poll(self) -> Reference | None:
        """The best reference so far. Starts the next attempt if one is due."""
        self._asked = monotonic()
        if self._attempt is not None and self._attempt.done():
            proof, self._attempt = self._attempt.result(), None
            if proof is not None:
                self.reference = combined(self.reference, proof)
                self._attempts = [] if self.reference.bound is None else self._attempts[1:]
        if self._attempt is None and self._attempts:
            self._attempt = threads.start(partial(self._prove, self._attempts[0]))
        return self.reference

    def cancel(self) -> None:
        self._cancel.set()

    def _prove(self, seconds: float) -> Proof | None:
        with _turn:
            if self._cancel.is_set() or monotonic() - self._asked > _ABANDONED_SECONDS:
                return None
            return solve_exact(self.instance, seconds, cancel=self._cancel)


def combined(earlier: Reference | None, proof: Proof) -> Reference:
    """The better of both. A best-known value above the bound is wrong, and is dropped."""
    if proof.proven:
        return Reference("optimum (proven)", proof.profit)
    if earlier is None or not proof.profit <= earlier.profit <= proof.bound:
        earlier = Reference("best found", proof.profit, earlier.bound if earlier else None)
    bound = proof.bound if earlier.bound is None else min(proof.bound, earlier.bound)
    return earlier._replace(bound=bound)

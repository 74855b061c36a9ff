"""The profit that gaps are measured from, and how far it can be trusted."""

from typing import Any, NamedTuple

from nqea.exact.prove import Proof
from nqea.files.samples import sample_optimum
from nqea.instances.instance import Instance
from nqea.instances.units import Number, from_units
from nqea.words import amount

# The kinds of reference, from the most trusted to the least.
PROVEN = "proven optimum"  # by solve_exact, for this very instance
STATED = "stated in the file"
BEST_KNOWN = "best known"  # given in Python, or by the instance's generator
BEST_SEEN = "best seen here"
KINDS = (PROVEN, STATED, BEST_KNOWN, BEST_SEEN)


class Reference(NamedTuple):
    profit: Number
    kind: str
    bound: Number | None = None  # no selection earns more; given only after an unfinished proof
    note: str = ""  # why the value that came with the instance is not used

    @property
    def name(self) -> str:
        return name_of(self.kind)

    def gap(self, profit: Any) -> Any:
        """Percent below the reference, of one profit or an array."""
        return 100 * (self.profit - profit) / (self.profit or 1)


def name_of(kind: str) -> str:
    """The kind as words that can follow "the" in a sentence."""
    return f"value {kind}" if kind == STATED else kind


def reference_of(instance: Instance, seen: Number = 0, proof: Proof | None = None) -> Reference:
    """The strongest reference that holds, given the best profit ``seen`` and any ``proof``.

    An instance's own claim that its value is proven counts for nothing, as anyone can edit a file.
    """
    if (optimum := sample_optimum(instance)) is not None:
        low = high = optimum
    elif proof is not None:
        low, high = max(seen, proof.profit), proof.bound
    else:
        low, high = seen, from_units(instance.total_profit_units, instance.profit_decimals)
    note, given = _refutation(instance, low, high), instance.best_known
    if low == high and (optimum is not None or proof is not None):
        return Reference(low, PROVEN, note=note)
    bound = None if proof is None else high
    if given is None or note:
        return Reference(low, BEST_SEEN, bound, note)
    return Reference(given, STATED if instance.from_file else BEST_KNOWN, bound)


def _refutation(instance: Instance, low: Number, high: Number) -> str:
    given = instance.best_known
    if given is None or low <= given <= high:
        return ""
    name = name_of(STATED) if instance.from_file else "best-known profit"
    fact = (
        f"a selection earns {amount(low)}"
        if given < low
        else f"no selection earns more than {amount(high)}"
    )
    return f"The {name}, {amount(given)}, is not used: {fact}."

"""How large an instance, a file or a set may be. Each is checked before the memory is taken."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TYPE_CHECKING

from nqea.errors import InstanceError

if TYPE_CHECKING:
    from nqea.instances.instance import Instance

MAX_ITEMS = 10_000
MB = 2**20
_BYTES_A_CELL = 40  # the peak, for each cell of a dense matrix, from reading it to running on it
_ALWAYS_ALLOWED = 16 * MB  # so that a full server still opens the samples


@dataclass
class Limits:
    """The limits of this process. `nqea app` lowers them when it serves other people."""

    items: int = MAX_ITEMS
    upload_bytes: int = 200 * MB
    memory_bytes: int | None = None

    @property
    def unpacked_bytes(self) -> int:
        """The most that a file may hold once it is unpacked."""
        return self.upload_bytes * 5 // 2


LIMITS = Limits()
_promised: dict[object, int] = {}  # bytes, to whatever is being built now


def check_size(items: int) -> None:
    if items < 1:
        raise InstanceError("An instance needs at least one item.")
    if items > LIMITS.items:
        whose = "the" if LIMITS.items == MAX_ITEMS else "this server's"
        raise InstanceError(f"{items:,} items is over {whose} limit of {LIMITS.items:,}.")
    check_memory(_BYTES_A_CELL * items**2, f"{items:,} items")


def check_memory(needed: int, what: str) -> None:
    """Refuse ``what`` if that many bytes more would take the server over its limit."""
    with memory_for(needed, what):
        pass


@contextmanager
def memory_for(needed: int, what: str) -> Iterator[Callable[[int], None]]:
    """Around the building of anything large. Other tabs cannot count on the same bytes meanwhile.

    Where the size is not known beforehand, call the yielded function with the bytes of each next
    piece. Pieces add up, so that many small ones do not pass for small.
    """
    builder, total = object(), 0

    def more(piece: int) -> None:
        nonlocal total
        total += piece
        if LIMITS.memory_bytes is None or total <= _ALWAYS_ALLOWED:
            return
        _promised[builder] = piece  # the earlier pieces are built, so the system counts them
        if _in_use() > LIMITS.memory_bytes:
            raise InstanceError(
                f"This server has too little memory left for {what}: its limit is "
                f"{LIMITS.memory_bytes // MB:,} MB. Try something smaller, or try again later."
            )

    try:
        more(needed)
        yield more
    finally:
        _promised.pop(builder, None)


def is_nearly_full() -> bool:
    return LIMITS.memory_bytes is not None and _in_use() > 0.9 * LIMITS.memory_bytes


def _in_use() -> int:
    import psutil

    return psutil.Process().memory_info().rss + sum(_promised.copy().values())


def bytes_to_hold(items: int, profits: int) -> int:
    """About what an instance with that many non-zero profits keeps, with its layout for runs."""
    return 12 * profits + min(2 * items**2, 20 * profits)


def bytes_to_write(instances: "Iterable[Instance]") -> int:
    """About the peak while these are written to one file: as a matrix, or else as a list."""
    sizes = ((each.size**2, each.profit_units.nnz) for each in instances)
    return sum(4 * cells + min(50 * cells, 250 * profits) for cells, profits in sizes)

"""How large an instance and its file may be. Each is checked before the memory is taken."""

from dataclasses import dataclass

from nqea.errors import InstanceError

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


def check_size(items: int) -> None:
    if items < 1:
        raise InstanceError("An instance needs at least one item.")
    if items > LIMITS.items:
        whose = "the" if LIMITS.items == MAX_ITEMS else "this server's"
        raise InstanceError(f"{items:,} items is over {whose} limit of {LIMITS.items:,}.")
    check_memory(_BYTES_A_CELL * items**2, f"{items:,} items")


def check_memory(needed: int, what: str) -> None:
    if LIMITS.memory_bytes is None or needed <= _ALWAYS_ALLOWED:
        return
    import psutil

    if psutil.Process().memory_info().rss + needed > LIMITS.memory_bytes:
        raise InstanceError(
            f"This server has too little memory left for {what}: its limit is "
            f"{LIMITS.memory_bytes // MB:,} MB. Try a smaller instance, or try again later."
        )

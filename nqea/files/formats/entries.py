"""Lines of two items and perhaps a profit, of which a file may hold millions."""

import io
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from nqea.files.formats.lines import Lines, is_whole_text, quoted
from nqea.files.formats.matrix import first_repeat
from nqea.instances.units import MAX_TOTAL, Number

_BLOCK = 1 << 20
Entries = tuple[NDArray, NDArray, NDArray]


def read_entries(lines: Lines, count: int, items: range, valued: bool = True) -> Entries:
    """Exactly ``count`` lines. Without ``valued`` they hold no profit, and each is given 1."""
    blocks = [(np.empty(0, np.int32),) * 3, *entry_blocks(lines, count, items, valued)]
    firsts, seconds, profits = map(np.concatenate, zip(*blocks, strict=True))
    return firsts, seconds, profits


def entry_blocks(lines: Lines, count: int | None, items: range, valued: bool) -> Iterator[Entries]:
    """A block at a time, line by line only where that is not plain. With no count, to the end."""
    done, index = 0, np.int32 if items.stop < 2**31 else np.int64
    while (done < count) if count is not None else lines.peek(1)[0]:
        block = _quick_block(lines, items, valued, _BLOCK if count is None else count - done)
        if block is None:
            slow: list[tuple[int, int, Number]] = []
            while len(slow) < min(100 + done, 20_000) and done + len(slow) != count:
                what = f"edge {done + len(slow) + 1:,}" + (f" of {count:,}" if count else "")
                if (line := lines.take(what) if count else lines.next()) is None:
                    break
                slow.append(_entry(lines, line, items, valued, what))
            first, second, profits = map(np.array, zip(*slow, strict=True))
            block = first, second, profits
        done += block[0].size
        yield block[0].astype(index), block[1].astype(index), np.ascontiguousarray(block[2])


def each_pair_once(start: Lines, entries: Entries, size: int, base: int = 0) -> sparse.csr_array:
    """The upper triangle of entries that were read from ``start`` on, numbered from ``base``."""
    first, second, values = entries
    low, high = np.minimum(first, second) - base, np.maximum(first, second) - base
    check_no_repeat(start, entries, first_repeat(low, high, size))
    return sparse.csr_array((values, (low, high)), shape=(size, size))


def check_no_repeat(start: Lines, entries: Entries, repeat: tuple[int, int] | None) -> None:
    if repeat is not None:
        earlier, again = (start.ahead(entry + 1) for entry in repeat)
        pair = f"{entries[0][repeat[1]]} {entries[1][repeat[1]]}"
        again.fail(f"the pair {pair} is also on line {earlier.number}; expected each pair once.")


def _quick_block(lines: Lines, items: range, valued: bool, most: int) -> Entries | None:
    start = lines.end + 1
    text = lines.text[start : start + _BLOCK]
    if not text.isascii():
        return None
    ends = np.flatnonzero(np.frombuffer(text.encode(), np.uint8) == ord("\n"))[:most]
    text = text[: ends[-1]].rstrip() if ends.size else ""
    if not (plain := lines.with_points(text)):
        return None
    # Never decimals as integers: NumPy 2.0 would read the item 1.7 as 1.
    kind = np.int64 if is_whole_text(plain) else np.float64
    try:
        table = np.loadtxt(io.StringIO(plain), kind, comments=None, ndmin=2)
    except ValueError:
        return None
    if table.shape[1] != 2 + valued:
        return None
    pairs, profits = table[:, :2], table[:, 2] if valued else np.ones(len(table), np.int8)
    if not (
        all(items.start <= end.min() <= end.max() < items.stop for end in pairs.T)
        and 0 <= profits.min() <= profits.max() < MAX_TOTAL
        and (kind == np.int64 or (pairs == np.rint(pairs)).all())
    ):
        return None
    lines.start, lines.end = start + len(text) - 1, start + len(text)
    return pairs[:, 0], pairs[:, 1], profits


def _entry(
    lines: Lines, line: str, items: range, valued: bool, what: str
) -> tuple[int, int, Number]:
    words = line.split(maxsplit=3)
    if len(words) != 2 + valued:
        lines.fail(f"found {quoted(line)} for {what}; expected 'item item{' profit' * valued}'.")
    first, second = (lines.whole(word, "an item") for word in words[:2])
    for item in (first, second):
        if item not in items:
            lines.fail(f"there is no item {item}; expected {items[0]} to {items[-1]}.")
    return first, second, lines.amount(words[2], "the profit") if valued else 1

"""The edge-list format of Hochbaum, Baumann, Goldschmidt and Zhang's collections."""

import io
import re
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from nqea.instances.formats.draft import InstanceDraft
from nqea.instances.formats.lines import Lines, quoted, spelled
from nqea.instances.formats.matrix import counted_once, first_repeat, upper_rows
from nqea.instances.instance import Instance
from nqea.instances.units import MAX_TOTAL, Number

_HEADER = re.compile(r"\S+\s+\S+\s+(int|float)", re.IGNORECASE)
_UNTYPED = re.compile(r"\d+[ \t]+\d+\n\d+\s+\d+\s+\S+")
_BLOCK = 1 << 20
_MOST_CAPACITIES = 1000
Edges = tuple[NDArray, NDArray, NDArray]


def recognizes(head: list[str]) -> bool:
    return bool(_HEADER.fullmatch(head[0]) or _UNTYPED.fullmatch("\n".join(head[:2])))


def read(text: str) -> InstanceDraft:
    lines = Lines(text)
    items, edges = lines.take("the header").split()[:2]
    size, count = lines.size(items), lines.whole(edges, "the number of edges")
    if count > (most := size * (size + 1) // 2):
        lines.fail(f"{count:,} edges are more than {size:,} items can have ({most:,}).")
    first, second, values = _edges(lines, size, count)
    low, high = np.minimum(first, second), np.maximum(first, second)
    if (repeat := first_repeat(low, high, size)) is not None:
        earlier, again = (_line_of_edge(text, edge) for edge in repeat)
        pair = f"{first[repeat[1]]} {second[repeat[1]]}"
        again.fail(f"the pair {pair} is also on line {earlier.number}; expected each pair once.")
    weights = lines.row(size, f"the weights, after the {count:,} edges that the header promises")
    words = lines.take("one or more capacities").split(maxsplit=_MOST_CAPACITIES)
    capacities = [lines.value(word, "a capacity") for word in words]
    while (line := lines.next()) is not None:
        if len(line.split(maxsplit=1)) > 1 or len(words) > 1 or len(capacities) >= _MOST_CAPACITIES:
            lines.fail(f"found {quoted(line)} after the capacities; expected the end of the file.")
        capacities.append(lines.value(line, "a capacity"))
    profits = sparse.csr_array((values, (low, high)), shape=(size, size))
    return InstanceDraft(profits, weights, capacities, convention=counted_once(profits))


def write(instance: Instance) -> Iterator[str]:
    count = instance.pair_units().nnz + np.count_nonzero(instance.item_profits)
    yield f"{instance.size} {count} {'float' if instance.profit_decimals else 'int'}"
    for item, row in enumerate(upper_rows(instance)):
        offsets = np.flatnonzero(row)
        for other, profit in zip((offsets + item).tolist(), spelled(row[offsets]), strict=True):
            yield f"{item} {other} {profit}"
    yield " ".join(spelled(instance.weights))
    yield str(instance.capacity)


def _edges(lines: Lines, size: int, count: int) -> Edges:
    """A block of lines at a time, and line by line only in a block that is not plain."""
    blocks: list[Edges] = [(np.empty(0, np.int32),) * 3]
    done = 0
    while done < count:
        block = _quick_block(lines, size, count - done)
        if block is None:
            numbers = range(done + 1, min(count, done + 20_000) + 1)
            first, second, values = zip(
                *(_edge(lines, size, k, count) for k in numbers), strict=True
            )
            block = np.array(first, np.int32), np.array(second, np.int32), np.array(values)
        blocks.append(block)
        done += block[0].size
    firsts, seconds, profits = map(np.concatenate, zip(*blocks, strict=True))
    return firsts, seconds, profits


def _quick_block(lines: Lines, size: int, most: int) -> Edges | None:
    start = lines.end + 1
    text = lines.text[start : start + _BLOCK]
    if not text.isascii():
        return None
    ends = np.flatnonzero(np.frombuffer(text.encode(), np.uint8) == ord("\n"))[:most]
    text = text[: ends[-1]].rstrip() if ends.size else ""
    if not text:
        return None
    kind = "f8" if "." in text or "e" in text or "E" in text else "i8"
    try:
        table = np.loadtxt(io.StringIO(text), f"i4,i4,{kind}", comments=None, ndmin=1)
    except ValueError:
        return None
    edges = table["f0"], table["f1"], table["f2"]
    limits = size, size, MAX_TOTAL
    if not all(
        0 <= part.min() <= part.max() < top for part, top in zip(edges, limits, strict=True)
    ):
        return None
    lines.start, lines.end = start + len(text) - 1, start + len(text)
    return edges


def _edge(lines: Lines, size: int, number: int, count: int) -> tuple[int, int, Number]:
    what = f"edge {number:,} of {count:,}"
    line = lines.take(what)
    words = line.split(maxsplit=3)
    if len(words) != 3:
        lines.fail(f"found {quoted(line)} for {what}; expected 'item item profit'.")
    first, second = (lines.whole(word, "an item") for word in words[:2])
    if max(first, second) >= size:
        lines.fail(f"there is no item {max(first, second)}; expected 0 to {size - 1}.")
    if (profit := lines.value(words[2], "the profit")) >= MAX_TOTAL:
        lines.fail(f"the profit {profit:.3g} is over the limit of {MAX_TOTAL:.3g}.")
    return first, second, profit


def _line_of_edge(text: str, edge: int) -> Lines:
    lines = Lines(text)
    for _ in range(edge + 2):
        lines.next()
    return lines

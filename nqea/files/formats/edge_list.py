"""The edge-list format of Hochbaum, Baumann, Goldschmidt and Zhang's collections."""

import re
from collections.abc import Iterator

import numpy as np

from nqea.files.formats.draft import InstanceDraft
from nqea.files.formats.entries import each_pair_once, read_entries
from nqea.files.formats.head import Head
from nqea.files.formats.lines import Lines, quoted, spelled
from nqea.files.formats.matrix import upper_rows
from nqea.instances.instance import Instance

_HEADER = re.compile(r"\S+\s+\S+\s+(int|float)", re.IGNORECASE)
_MOST_CAPACITIES = 1000


def recognizes(head: Head) -> bool:
    return bool(_HEADER.fullmatch(head.lines[0]))


def read(lines: Lines) -> InstanceDraft:
    lines.comments = ("#",)
    typed = bool(_HEADER.fullmatch(lines.peek(1)[0]))
    items, edges, *_ = lines.words(2 + typed, "the numbers of items and edges")
    size, count = lines.size(items), lines.whole(edges, "the number of edges")
    if count > (most := size * (size + 1) // 2):
        lines.fail(f"{count:,} edges are more than {size:,} items can have ({most:,}).")
    if not (count or typed):  # "2 0" would as well start a knapsack of capacity 0
        lines.fail("there are no edges; expected 'int' or 'float' after their number.")
    profits = each_pair_once(lines.ahead(0), read_entries(lines, count, range(size)), size)
    weights = lines.row(size, f"the weights, after the {count:,} edges that the header promises")
    words = lines.take("one or more capacities").split(maxsplit=_MOST_CAPACITIES)
    capacities = [lines.value(word, "a capacity") for word in words]
    while (line := lines.next()) is not None:
        if len(line.split(maxsplit=1)) > 1 or len(words) > 1 or len(capacities) >= _MOST_CAPACITIES:
            lines.fail(f"found {quoted(line)} after the capacities; expected the end of the file.")
        capacities.append(lines.value(line, "a capacity"))
    return InstanceDraft(profits, weights, capacities)


def write(instance: Instance) -> Iterator[str]:
    count = instance.pair_units().nnz + np.count_nonzero(instance.item_profits)
    yield f"{instance.size} {count} {'float' if instance.profit_decimals else 'int'}"
    for item, row in enumerate(upper_rows(instance)):
        offsets = np.flatnonzero(row)
        for other, profit in zip((offsets + item).tolist(), spelled(row[offsets]), strict=True):
            yield f"{item} {other} {profit}"
    yield " ".join(spelled(instance.weights))
    yield str(instance.capacity)

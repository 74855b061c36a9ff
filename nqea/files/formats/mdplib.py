"""MDPLIB's maximum diversity problems: choose m of n items, and earn each pair's distance."""

from nqea.files.formats.draft import InstanceDraft, unit_weights
from nqea.files.formats.entries import each_pair_once, read_entries
from nqea.files.formats.head import Head
from nqea.files.formats.lines import Lines
from nqea.instances.units import Number


def recognizes(head: Head) -> bool:
    """Item 0's distances to 1, 2, 3 and 4 come first. A sparse edge list would skip some."""
    pairs = [line.split(maxsplit=2)[:2] for line in head.lines[1:]]
    counts = head.lines[0].split(maxsplit=2)
    few = (
        len(counts) == 2 and all(map(str.isdecimal, counts)) and float(counts[1]) < float(counts[0])
    )
    return few and head.widths[1:] == [3] * 4 and pairs == [["0", other] for other in "1234"]


def read(lines: Lines) -> InstanceDraft:
    lines.comments = ("#",)
    items, *chosen = lines.take("the numbers of items and of those to choose").split(maxsplit=1)
    size = lines.size(items)
    capacities: list[Number] = [lines.whole(word, "the number to choose") for word in chosen]
    if size < 2 or max(capacities, default=0) > size:
        lines.fail("expected the number of items, 2 or more, and then how many of them to choose.")
    start = lines.ahead(0)
    first, second, _ = entries = read_entries(lines, size * (size - 1) // 2, range(size + 1))
    lines.finish("the distances of all pairs")
    base = int(max(first.max(), second.max()) == size)  # some files count from 1
    if (bad := (first == second) | (first < base) | (second < base)).any():
        problem = f"expected two different items from {base} to {size - 1 + base}."
        start.ahead(int(bad.argmax()) + 1).fail(problem)
    draft = unit_weights(each_pair_once(start, entries, size, base), capacities, base or None)
    draft.notes.append("The file was read as MDPLIB: a pair earns its distance once.")
    return draft

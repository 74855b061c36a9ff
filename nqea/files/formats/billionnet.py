"""The format of Billionnet and Soutif's collection: a triangle of whole pair profits."""

from collections.abc import Iterator

import numpy as np
from scipy import sparse

from nqea.files.formats.draft import ChoiceError, InstanceDraft, LeftOut
from nqea.files.formats.head import Head, numbers_in
from nqea.files.formats.lines import Lines, quoted, spelled
from nqea.files.formats.matrix import MatrixRows, upper_rows
from nqea.files.tables.unused import SECOND_LIMIT
from nqea.instances.instance import Instance

_ORIGIN = "Origin: "


def recognizes(head: Head) -> bool:
    """The number of items and the first rows of a triangle, of which one may be at fault."""
    named = len(head.lines[1].split(maxsplit=1)) == 1
    size, (first, second) = head.lines[named], head.widths[1 + named : 3 + named]
    signs = [str(first) == size, str(second + 1) == size, first == second + 1]
    return max(first, second) > 1 and (any(signs) if named and not head.widths[0] else all(signs))


def read(lines: Lines) -> InstanceDraft:
    name = lines.take("a name") if len(lines.peek(2)[1].split(maxsplit=1)) == 1 else ""
    size = lines.size(lines.take("the number of items"))
    draft = InstanceDraft(read_triangle(lines, size), None, [], name=name)
    equality = _read_constraint(lines, size, draft)
    draft.weights = lines.row(size, "the weights")
    draft.solution = lines.solution(size)
    after = lines.peek(4)
    draft.origin = next((line[len(_ORIGIN) :] for line in after if line.startswith(_ORIGIN)), "")
    if any(map(numbers_in, after)):
        text = f"The text from {quoted(after[0])} on, after the weights, is not used."
        draft.left_out.append(LeftOut(text, SECOND_LIMIT * (size in map(numbers_in, after))))
    if equality:
        lines.choices.found["constraint"] = lines.choices.constraint
        if lines.choices.constraint is None:
            raise ChoiceError(
                f"Line {equality}: the constraint's type is 1, which means that the weights must "
                "equal the capacity. NQEA Lab solves only 'at most', which some authors mean by 1. "
                "If this one does, give the constraint.",
                "constraint",
            )
    return draft


def read_triangle(lines: Lines, size: int) -> sparse.csr_array:
    """A line of the items' own profits, and then the pairs' row by row."""
    own = lines.row(size, "the item profits")
    rows = MatrixRows()
    for item in range(size - 1):
        pairs = lines.row(size - 1 - item, f"row {item + 1} of the pair profits")
        rows.add(np.concatenate((own[item : item + 1], pairs)), item)
    rows.add(own[-1:], size - 1)
    return rows.matrix()


def write(instance: Instance, name: str) -> Iterator[str]:
    yield name
    yield str(instance.size)
    yield " ".join(spelled(instance.item_profits))
    for row in upper_rows(instance):
        if row.size > 1:
            yield " ".join(spelled(row[1:]))
    # A bare 0 here could be taken for the constraint's type.
    yield "" if instance.best_known is None else str(instance.best_known or 0.0)
    yield "0"
    yield str(instance.capacity)
    yield " ".join(spelled(instance.weights))
    if instance.origin:
        yield from ("", "Comments", "", _ORIGIN + " ".join(instance.origin.split()))


def _read_constraint(lines: Lines, size: int, draft: InstanceDraft) -> int | None:
    """A best-known profit and the type, each optional, and the capacity. Returns type 1's line."""
    ahead = lines.peek(3)
    count = next((at for at, line in enumerate(ahead) if len(line.split(maxsplit=1)) > 1), 3)
    if size == 1:  # the weights are one number too
        count = 2 + (ahead[0] != "0")
    if count == 3:
        draft.best_known = lines.scalar("the best-known profit")
    equality = None
    if count > 1:
        if (kind := lines.scalar("the constraint's type")) not in (0, 1):
            lines.fail(f"the constraint's type is {kind}; expected 0, for weight ≤ capacity.")
        equality = lines.number if kind else None
    capacity = lines.scalar("the capacity")
    if count > 1 or capacity > 1:
        draft.capacities = [capacity]
    else:
        draft.no_capacity = (
            f"Line {lines.number}: {capacity} may be the constraint's type or the capacity, and "
            "the other is missing. Give the capacity."
        )
    if count == 1:
        draft.notes.append("The file has no constraint type, so the capacity is an upper limit.")
    return equality

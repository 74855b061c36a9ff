"""qmkpy's text format: a name, n, the number of knapsacks, a triangle, weights and capacities."""

from nqea.files.formats.billionnet import read_triangle
from nqea.files.formats.draft import InstanceDraft, LeftOut
from nqea.files.formats.head import Head
from nqea.files.formats.lines import Lines
from nqea.instances.units import Number


def recognizes(head: Head) -> bool:
    return head.widths[1:3] == [1, 1] and str(head.widths[3]) == head.lines[1] not in ("1", "2")


def read(lines: Lines) -> InstanceDraft:
    name = lines.take("a name")
    size = lines.size(lines.take("the number of items"))
    if not (count := lines.whole(lines.take("the number of knapsacks"), "the number of knapsacks")):
        lines.fail("there are no knapsacks; expected 1.")
    profits, weights = read_triangle(lines, size), lines.row(size, "the weights")
    capacities = lines.row(min(count, 10_000), "the capacities").tolist()
    lines.finish("the capacities")
    return with_knapsacks(InstanceDraft(profits, weights, [], name=name), capacities)


def with_knapsacks(draft: InstanceDraft, capacities: list[Number]) -> InstanceDraft:
    if len(capacities) > 1:
        problem = (
            f"The file has {len(capacities)} knapsacks, and filling several is another problem."
        )
        draft.no_capacity = f"{problem} To fill one alone, give its capacity."
        draft.left_out.append(LeftOut(f"{problem} Only one is filled here."))
    else:
        draft.capacities = capacities
    return draft

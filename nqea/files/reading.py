"""How a table was read: the role of each cell, and sums worked from its own items."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from nqea.files.formats.matrix import pair_example
from nqea.files.tables.sheet import Sheet
from nqea.instances.instance import Instance
from nqea.instances.units import Number, from_units
from nqea.words import amount

ROLES = ("name", "weight", "profit")
_MOST_ROWS, _MOST_COLUMNS = 60, 26  # of a sheet that is shown whole


class Excerpt(NamedTuple):
    title: str
    rows: list[int]  # from 1
    columns: list[int]  # from 0
    cells: list[list[tuple[str, str]]]  # the text and the role; an empty cell has none


@dataclass
class Reading:
    """A reader fills this in as it goes, so it is there even if the reader then asks."""

    foreign: bool = False  # a table or JSON whose layout had to be guessed
    sheets: list[Sheet] = field(default_factory=list)
    rows: str = ""  # those of the items, such as "2-5"
    columns: dict[str, str] = field(default_factory=dict)  # what each role's column is called
    # Where the "items", the "capacity" and the "pairs" were found, in words.
    places: dict[str, str] = field(default_factory=dict)
    # For each choice about a pair's number, the worked sum under each answer.
    sums: dict[str, dict[str, str]] = field(default_factory=dict)

    def note_pairs(self, place: str, labels: str = "") -> None:
        by = f"the labels in {labels}" if labels else "the items' position"
        self.places["pairs"] = f"{place}, by {by}"

    def excerpts(self) -> list[Excerpt]:
        """Each sheet: a small one whole, and of a large one its edges and those of its areas."""
        return [_excerpt(sheet) for sheet in self.sheets]

    def sentences(self, instance: Instance, given_capacity: bool) -> tuple[str, ...]:
        if not self.foreign:
            return ()
        source = "as given" if given_capacity else self.places.get("capacity", "from the file")
        pairs = instance.pair_units().nnz
        items = [f"{instance.size:,}", self.places.get("items")]
        items += [f"{role} from {self.columns[role]}" for role in ROLES if role in self.columns]
        if "name" not in self.columns:
            items.append(f"numbered from {int(bool(instance.item_names))}")
        said = [
            f"Items: {', '.join(filter(None, items))}.",
            f"Capacity: {amount(instance.capacity)}, {source}.",
            f"Pairs: {pairs:,}, {self.places['pairs']}." if pairs else "Pairs: none were found.",
            worked := worked_sum(instance),
        ]
        for choice, sums in self.sums.items():
            said += [f"With {choice}={key}, {each}" for key, each in sums.items() if each != worked]
        return tuple(said)


def worked_sum(instance: Instance, pair: tuple[int, int] | None = None) -> str:
    """For this pair, or else the first that has a profit, or else the first two items."""
    units = instance.profit_units
    items = sorted(pair or pair_example(units) or range(min(instance.size, 2)))
    cells = [units[item, item] for item in items]
    cells += filter(None, (units[i, j] for i in items for j in items if i != j))
    profits = [from_units(cell, instance.profit_decimals) for cell in cells]
    return sum_in_words(items, instance.item_names, instance.weights[items].tolist(), profits)


def sum_in_words(
    items: Sequence[int], names: Sequence[str] | None, weights: list[Number], profits: list[Number]
) -> str:
    def added(terms: list[Number]) -> str:
        return " + ".join(map(amount, terms)) + f" = {amount(sum(terms))}" * (len(terms) > 1)

    who = " and ".join(names[item] if names else f"item {item}" for item in items)
    together = " together" * (len(items) > 1)
    return f"{who}{together}: weight {added(weights)}, and profit {added(profits)}."


def _excerpt(sheet: Sheet) -> Excerpt:
    numbers = [row.number for row in sheet.rows(0)]
    rows = _edges(1, max(numbers, default=0), (area.rows for area in sheet.areas), _MOST_ROWS)
    found = {row.number: row.split() for row in sheet.rows(0) if row.number in rows}
    last = max((column for row in found.values() for column in row.filled()[-1:]), default=0)
    columns = _edges(0, last, (area.columns for area in sheet.areas), _MOST_COLUMNS)
    texts = [[found[at].text(column) if at in found else "" for column in columns] for at in rows]
    cells = [
        [(text, text and sheet.role(at, c)) for c, text in zip(columns, row, strict=True)]
        for at, row in zip(rows, texts, strict=True)
    ]
    return Excerpt(sheet.title, rows, columns, cells)


def _edges(first: int, last: int, areas: Iterable[Iterable[int]], most: int) -> list[int]:
    if last - first < most:
        return list(range(first, last + 1))
    spans = ((area[0], area[-1]) if isinstance(area, range) else area for area in areas)
    ends = [first + 3, last, *(end(span) for span in spans for end in (min, max))][:most]
    return sorted({at for end in ends for at in range(max(end - 3, first), min(end + 3, last) + 1)})

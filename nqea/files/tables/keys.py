"""The columns by which pairs may refer to items. Their position is the last resort."""

import re
from collections.abc import Iterable, Mapping

from nqea.files.formats.choices import KEY, NONE, Choices
from nqea.files.formats.draft import ChoiceError
from nqea.files.formats.lines import quoted
from nqea.files.tables.headers import Names, role_of
from nqea.files.tables.numbers import BLANKS
from nqea.files.tables.vocabulary import describes, folded

NUMBERED = re.compile(r"(\D*)(\d{1,5})\D?")
_ID = re.compile(r"\b((id|code|sku|key|ref|label)s?|(no|nr|number)(?! of)|index|name|item)\b|^$")
NAME, ID, LEADING, OTHER = range(4)  # how surely a column labels the items, the surest first


class Key(Names):
    def __init__(
        self, names: Iterable[str], rank: int = NAME, head: str = "", column: int | None = None
    ) -> None:
        super().__init__(names)
        self.rank, self.head, self.column = rank, head, column


def keys_among(
    columns: Mapping[int, tuple[str, list[str]]], name: int | None, first: int, given: int | None
) -> list[Key]:
    """Of these headers and cells, those that differ for each item. ``first`` has numbers."""
    keys = []
    for column, (head, cells) in columns.items():
        rank = LEADING if column < first else OTHER
        if column in (name, given) or _ID.search(folded(re.sub("#|[Nn]°", " no ", head))):
            rank = NAME if column in (name, given) else ID
        elif cells and all(cell.isdecimal() and len(cell) < 20 for cell in cells):
            whole = list(map(int, cells))
            low, rising = min(whole), rank == LEADING and whole == sorted(whole)
            counts = rising or low > len(cells) or (low < 2 and max(whole) - low < len(cells))
            likely = counts and not describes(head)  # or else a rank, or some amount
            if role_of(head) or not (likely or column == 0):
                continue
            rank = rank if likely else OTHER
        if column == name or len({*cells} - BLANKS) == len(cells):
            keys.append(Key(cells, rank, head, column))
            parts = [match for cell in cells if (match := NUMBERED.fullmatch(cell))]
            numbers = [str(int(part[2])) for part in parts if part[1] == parts[0][1] != ""]
            if len({*numbers}) == len(cells) and rank < OTHER:  # pairs may write P3 as 3
                keys.append(Key(numbers, OTHER if rank == LEADING else LEADING, head, column))
    if given is not None and not (keys := [key for key in keys if key.column == given]):
        raise ChoiceError("The key column needs another label for each item.", KEY)
    return sorted(keys, key=lambda key: key.rank)


def labels_of(keys: list[Key]) -> list[list[str]]:
    """What the rest of a file may call the items: the cells of each sure column."""
    return list({key.column: key.names for key in reversed(keys) if key.rank <= LEADING}.values())


def key_for(
    labels: set[str], keys: list[Key], choices: Choices, place: str, sure: bool = True
) -> Key | None:
    """The surest column that holds these labels. If another is as sure and differs, it asks.

    Unless the labels are ``sure``, position is as likely as any column.
    """
    counted = choices.count_from is not None and not choices.key
    holders = [
        key
        for key in keys
        if all(key.find(label) is not None for label in labels)
        and not (counted and key.rank > ID and all(map(str.isdecimal, labels)))
    ]
    if not labels or not holders or choices.key == NONE:
        return None
    best = holders[0]
    rivals = [key for key in holders[1:] if key.rank == best.rank]
    position = Key(str(item + ("0" not in labels)) for item in range(len(best.names)))
    if (best.rank == OTHER or not (sure or choices.key)) and labels <= {*position.names}:
        rivals.append(position)
    for rival in rivals:
        if any(rival.find(label) != best.find(label) for label in labels):
            other = "their position" if rival.column is None else quoted(rival.head)
            problem = f"the pairs may refer to the items by {quoted(best.head)} or by {other}."
            raise ChoiceError(f"{place}{problem} Give the key column, or none for position.", KEY)
    return best

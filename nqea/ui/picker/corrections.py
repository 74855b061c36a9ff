"""A reading as two lists that the user can change: its items and its pairs. No Streamlit."""

from pathlib import Path
from uuid import uuid4

import numpy as np
import pandas as pd
from scipy import sparse

from nqea.errors import InstanceError
from nqea.files.formats.choices import Choices
from nqea.files.formats.draft import InstanceDraft, LeftOut
from nqea.files.formats.lines import listed, quoted
from nqea.files.grid import filled_rows, from_item_list, item_list, typed_number, typed_text
from nqea.files.tables.headers import Names
from nqea.files.tables.sheet import Area, Sheet
from nqea.files.tables.unused import QUANTITIES, REQUIRED, SECOND_LIMIT, VARIANT
from nqea.instances.limits import check_size
from nqea.ui.picker.cell_ranges import rows_in

# Each list's columns, and the role of the cells that they come from.
LISTS = {
    "items": {"name": "name", "weight": "weight", "profit": "profit"},
    "pairs": {"one": "key", "other": "key", "number": "pair"},
}
MOST_LISTED = 2000  # of more pairs, only those that the user asks for
_IN_NO_LIST = (SECOND_LIMIT, QUANTITIES, REQUIRED, VARIANT)  # they make another problem


class Corrections:
    def __init__(self) -> None:
        self.tables = {kind: pd.DataFrame(columns=list(LISTS[kind])) for kind in LISTS}
        self.unlisted = self.tables["pairs"]
        self.twice = False  # the file gives each pair twice, and the list once
        self.edited: set[str] = set()
        self.rows_read = dict.fromkeys(LISTS, 0)
        self.edition = uuid4().hex
        self.pointed: dict[str, tuple[str, list[Area]]] = {}  # by list: a sheet's title, and where

    @property
    def names(self) -> list[str]:
        return list(dict.fromkeys(filter(None, map(typed_text, self.tables["items"]["name"]))))

    @property
    def extended(self) -> set[str]:
        """The lists that may hold something that the reader left out."""
        return {k for k in self.edited if k in self.pointed or self._rows(k) > self.rows_read[k]}

    def refill(self, draft: InstanceDraft | None, choices: Choices, total: bool) -> None:
        """Each list that the user has not edited takes the numbers as the file gives them."""
        read = Corrections()
        if draft:
            matrix = sparse.csr_array(draft.profits)
            own = matrix.diagonal()
            names = draft.item_names or list(map(str, range(own.size)))
            read.tables["items"] = item_list(names, np.asarray(draft.weights), own)
            read.twice = "symmetric" in choices.found
            pairs = sparse.triu(matrix if read.twice else matrix + matrix.T, 1, "csr").tocoo()
            if total and choices.pair_value == "total":
                pairs.data = pairs.data + own[pairs.row] + own[pairs.col]
            one, other = (pd.Categorical(names).take(ends) for ends in pairs.coords)
            read.unlisted = pd.DataFrame({"one": one, "other": other, "number": pairs.data})
            if pairs.nnz <= MOST_LISTED:
                read.list_pairs()
        if "pairs" not in self.edited:
            self.unlisted, self.twice = read.unlisted, read.twice
        self.tables |= {kind: read.tables[kind] for kind in LISTS.keys() - self.edited}
        self.edition, self.rows_read = read.edition, {kind: read._rows(kind) for kind in LISTS}

    def list_pairs(self, name: str | None = None) -> None:
        """Bring this item's pairs into the list, or else all."""
        rest = self.unlisted
        wanted = (rest["one"] == name) | (rest["other"] == name) | (name is None)
        numbers = [f"{n:.15g}" if isinstance(n, float) else str(n) for n in rest["number"][wanted]]
        brought = rest[wanted].astype(object).assign(number=numbers)
        self.tables["pairs"] = pd.concat([brought, self.tables["pairs"]])
        self.unlisted, self.edition = rest[~wanted], uuid4().hex

    def edit(self, kind: str, table: pd.DataFrame) -> None:
        self.tables[kind] = table
        self.edited.add(kind)

    def point(self, kind: str, sheet: Sheet, ranges: list[str], decimal: str | None) -> None:
        """Replace a list by the cells in these ranges, one for each of its columns."""
        rows, areas = rows_in(sheet, dict(zip(LISTS[kind], ranges, strict=True)), decimal)
        if kind == "pairs":
            rows = self._with_two_ends(
                rows, in_one_cell=ranges[1].strip() in ("", ranges[0].strip())
            )
            mirrored = sorted([other, one, number] for one, other, number in rows)
            self.twice, self.unlisted = sorted(rows) == mirrored, self.unlisted[:0]
            if self.twice:
                rows = [row for row in rows if row[0] < row[1]]
        elif not any(row[0] for row in rows):
            raise InstanceError("These cells hold no names, so the items stay as they are.")
        self.edit(kind, pd.DataFrame(rows, columns=list(LISTS[kind]), dtype=object))
        self.pointed[kind] = sheet.title, [a._replace(role=LISTS[kind][a.role]) for a in areas]
        self.edition = uuid4().hex

    def mark(self, sheets: list[Sheet]) -> None:
        """The cells that the user pointed at take their roles from those that the reader chose."""
        for kind, (title, areas) in self.pointed.items():
            for sheet in sheets:
                others = [area for area in sheet.areas if area.role not in LISTS[kind].values()]
                sheet.areas[:] = areas * (sheet.title == title) + others

    def drafted(self, read: InstanceDraft | None, file: str) -> InstanceDraft:
        """The lists, with whatever else was read."""
        names, weights, own = from_item_list(filled_rows(self.tables["items"]))
        check_size(len(names))
        read = read or InstanceDraft(None, None, [], Path(file).stem)
        pairs, strangers = self._pairs(names)
        profits = pairs + pairs.T * self.twice + sparse.diags_array(np.array(own), dtype=None)
        draft = InstanceDraft(profits, np.array(weights), read.capacities, read.name, names)
        draft.symmetric = read.symmetric
        draft.origin, draft.no_capacity = f"Read from {file}, and corrected", read.no_capacity
        draft.left_out, draft.accepted = read.left_out.copy(), True
        if extended := self.extended:
            draft.left_out = [each for each in draft.left_out if each.why]
        if "pairs" in extended:
            draft.left_out = [each for each in draft.left_out if each.why in _IN_NO_LIST]
        if strangers:
            lost = f"The pairs of {listed(strangers)} are not used."
            draft.left_out.append(LeftOut(lost, "The list of items has no such name."))
        return draft

    def _with_two_ends(self, rows: list[list[str]], in_one_cell: bool) -> list[list[str]]:
        """Those that have a number, but for a matrix's diagonal."""
        names = Names(self.names)
        for row in rows if in_one_cell else ():
            row[:2] = [names.names[at] for at in names.find_two(row[0]) or ()] or [row[0], ""]
        rows = [row for row in rows if row[2] not in ("", "0") and row[0] != row[1]]
        if not any(map(all, rows)):
            raise InstanceError(
                "These cells hold no pair, so the list stays as it is. A pair needs a number and "
                "two items, in two cells or in one, such as 'A + B'."
            )
        return rows

    def _rows(self, kind: str) -> int:
        return len(filled_rows(self.tables[kind])) + len(self.unlisted) * (kind == "pairs")

    def _pairs(self, names: list[str]) -> tuple[sparse.csr_array, list[str]]:
        """The upper triangle, and the names in it that are no item's."""
        places = {name: at for at, name in enumerate(names)}
        places = {name.casefold(): at for name, at in places.items()} | places

        def place(name: str) -> int:
            return places.get(name, places.get(name.casefold(), -1))

        typed = filled_rows(self.tables["pairs"]).map(typed_text)
        numbers = []
        for row, (one, other, number) in enumerate(typed.values, 1):
            if not (one and other and number) or place(one) == place(other) >= 0:
                raise InstanceError(f"Pair {row} in the list needs two items and a number.")
            numbers.append(typed_number(number, f"{quoted(one)} with {quoted(other)}"))
        parts = [part for part in (typed.assign(number=numbers), self.unlisted) if len(part)]
        pairs = pd.concat(parts or [typed])
        codes, labels = pd.factorize(pairs[["one", "other"]].to_numpy().ravel())
        found = np.array(list(map(place, labels)), int)
        low, high = np.sort(found[codes].reshape(-1, 2)).T
        known = low >= 0
        for row in np.flatnonzero(pd.Index(low * len(names) + high).duplicated() & known)[:1]:
            pair = f"{quoted(names[low[row]])} with {quoted(names[high[row]])}"
            raise InstanceError(f"{pair} is among the pairs twice. Keep one row.")
        cells = pairs["number"].to_numpy(None if parts else int)[known], (low[known], high[known])
        return sparse.csr_array(cells, (len(names),) * 2), list(labels[found < 0])

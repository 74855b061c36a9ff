"""Signs that what a reader leaves out could change the answer, so that it must ask.

A reader hands over whatever it has not used. Each ``why`` method gives the reason to ask about
one such thing, or "" if it only describes.
"""

import re
from collections import Counter
from collections.abc import Iterable
from functools import cached_property
from itertools import permutations

import numpy as np
from scipy import sparse

from nqea.files.formats.choices import Choices
from nqea.files.formats.draft import ChoiceError, LeftOut
from nqea.files.formats.lines import listed, quoted
from nqea.files.tables import vocabulary as word
from nqea.files.tables.headers import JOINT, is_pair_total, loose, role_of, words
from nqea.files.tables.keys import LEADING, Key
from nqea.files.tables.measures import is_money, number_in
from nqea.files.tables.numbers import BLANKS, is_number
from nqea.files.tables.totals import NO, YES
from nqea.instances.units import Number

SECOND_LIMIT = "That may be a second limit, and a knapsack with several limits is another problem."
QUANTITIES = "Quantities make another problem: here each item is taken once or not at all."
REQUIRED = "Required or banned items make another problem: here any item may be taken or left."
VARIANT = "That may be another problem: here each item is taken whole or left, for the most profit."
LIST_THEM = " Pair profits belong in a list headed 'item 1, item 2, profit'."
TIES = (
    "That may tie items together. Penalties, conflicts and required items make another problem."
    + LIST_THEM
)
NAMED = f"It names or groups items beside a number, which may be a pair's profit.{LIST_THEM}"
YEARS = set(range(1990, 2100)) - {2000}  # which is far more often a limit
_DATE = re.compile(r"\d+[-/:]\d[\d/:-]*|\d+\.\d+\.\d+")
_LOSSES = "Penalties and conflicts make another problem: here a pair can only add to the profit."


class Unused:
    def __init__(self, choices: Choices, size: int, *names: Iterable[str]) -> None:
        """``names`` are the columns by which the rest of the file may refer to the items."""
        self.choices, self.size, self._names = choices, size, names
        self.heads: dict[str, str] = {}  # of the columns in use, by role
        self.pairs = sparse.csr_array((size, size), dtype=np.int16)  # those that were read
        self._stand_in: list[str] = []
        self.found: list[LeftOut] = []
        self.numeric: dict[str, list[str]] = {}  # the unused columns of numbers, by header
        self.groups: dict[str, list[str]] = {}  # those whose texts repeat

    @cached_property
    def _items(self) -> dict[str, int]:
        named = ((at, name) for names in self._names for at, name in enumerate(names))
        return {loose(name): at for at, name in named if not name.isdigit()}

    @cached_property
    def _folded(self) -> dict[str, int]:
        """A name of one letter keeps its case, as "a" is a word too."""
        named = ((at, name) for names in self._names for at, name in enumerate(names))
        return {word.folded(name) if name[1:] else name: at for at, name in named}

    @cached_property
    def _by_word(self) -> dict[str, int]:
        """The words that are in one item's name only."""
        said = {(each, at) for name, at in self._folded.items() for each in name.split()}
        counts = Counter(each for each, _ in said)
        return {each: at for each, at in said if counts[each] == 1}

    def add(self, sentence: str, why: str = "", value: Number | None = None) -> None:
        self.found.append(LeftOut(sentence, why, value))

    def stand_in(self, keys: list[Key]) -> Key | None:
        """Labels for items that have no names. They are still checked as an unused column is."""
        sure = (key for key in keys if key.rank <= LEADING)
        key = next((key for key in sure if not self.why_column(key.head, key.names)), None)
        self._stand_in = key.names if key else []
        return key

    def why_pairs(self, head: str, titles: list[str], file: str = "", bundles: bool = False) -> str:
        """``head`` stands over the pairs' numbers, and ``titles`` farther off, nearest first.

        ``bundles`` are pairs in one cell, such as "B + C, 13", which may well be totals.
        """
        labels = [text for text in (head, *titles) if not _says_nothing(text)]
        for text in (head, *titles, file * (not labels)):
            gain = word.is_saving(text) or (text != head and word.is_gain(text))
            if (word.is_loss(text) or word.ties_items(text)) and not gain:
                return f"They stand under {quoted(text)}. {_LOSSES}"
        for text in (head, *titles):
            if word.alters_a_gain(text) or "%" in head:
                return self.unless_profits(f"{quoted(text)} may not be an amount that is earned.")
        for text in (head, *titles * (head not in labels)):
            if is_pair_total(text, self.heads.get("profit", "")):
                self.choices.may_be_totals = f"The pairs stand under {quoted(text)}"
                return ""
        if (
            bundles
            and "profit" in self.heads
            and not any(map(word.is_bonus, (head, *titles, file)))
        ):
            self.choices.may_be_totals = "No heading says what the pairs' numbers are"
        if not labels or word.is_gain(head if head in labels else " ".join(labels)):
            return ""
        return self.unless_profits(f"We do not know {quoted(labels[0])} as a word for a gain.")

    def unless_profits(self, doubt: str) -> str:
        self.choices.found["pairs_are_profits"] = self.choices.pairs_are_profits
        return "" if self.choices.pairs_are_profits else f"{doubt} {_LOSSES}"

    def columns(self, columns: list[tuple[str, str, list[str]]], kind: str = "column") -> None:
        """Each by its place, its header and its cells. Giving ``columns`` accepts most."""
        plain = []
        for at, (place, head, cells) in enumerate(columns):
            if self.is_numeric(cells):
                self.numeric[head] = cells
            elif len(set(cells)) < len(cells):
                self.groups[head] = cells
            near = [each[1:] for each in columns[max(at - 2, 0) : at + 3] if each[2] is not cells]
            why = NAMED * self._ties_by_number(head, cells, near)
            if why := why or ("" if self.choices.roles else self.why_column(head, cells)):
                self.add(f"{place}: the {kind} {quoted(head)} is not used.", why)
            elif cells != self._stand_in:
                plain.append(head)
        self.describe(kind, plain)

    def _ties_by_number(
        self, head: str, cells: list[str], near: list[tuple[str, list[str]]]
    ) -> bool:
        """Whether a column names other items, or groups some, with a number in it or near it."""
        filled = {
            at: cell for at, cell in enumerate(cells) if cell.casefold() not in (*BLANKS, *NO)
        }
        numeric, some = self.is_numeric(cells), list(filled.items())[:200]
        if all(is_number(cell) for _, cell in some):
            earned = {*filled.values()} - {*YES} and (len(filled) < self.size or word.is_gain(head))
            if earned and self.mentions(head)[0]:
                return True  # "Bonus with B"
            naming = {*filled} if self._are_others_ids(head, some) else set()
        else:
            mentions = {at: self.mentions(cell) for at, cell in some}
            if any(
                named - {at} and self.is_news(named | {at}, numbers)
                for at, (named, numbers) in mentions.items()
            ):
                return True
            naming = {at for at, (named, _) in mentions.items() if named - {at}}
        sizes = Counter(filled.values()).values()
        grouping = not numeric and len(sizes) < len(filled)
        for other, amounts in near:
            if not self.is_numeric(amounts) or word.describes(other):
                continue
            given = {at: cell for at, cell in enumerate(amounts) if cell not in (*BLANKS, "0")}
            if not given or {*given.values()} <= {*map(str, YEARS), "1"}:
                continue
            # A bundle has several items and one number, in each of its rows or in the first.
            shared = len({(filled.get(at), cell) for at, cell in given.items()})
            bundles = grouping and shared == len({filled.get(at) for at in given})
            few = given.keys() <= filled.keys() and len(filled) < self.size and min(sizes) > 1
            few &= shared == len(sizes)
            partners = given.keys() <= naming and len(naming) < self.size  # or else grades, A to D
            gains = word.is_gain(other) and (bundles or given.keys() <= naming)
            if partners or gains or (bundles and few):
                return True
        return False

    def why_column(self, head: str, cells: list[str]) -> str:
        filled = [(at, cell) for at, cell in enumerate(cells) if cell not in BLANKS]
        values, numeric = {cell.casefold() for _, cell in filled}, self.is_numeric(cells)
        counts = [each for each in word.folded(head).split() if not word.is_filler(each)]
        if self._counts_items(head, numeric) or (
            counts and all(word.is_quantity(each) or word.is_extreme(each) for each in counts)
        ):
            return QUANTITIES * bool(values - {*YES} if numeric else values & {*NO})
        if values <= {*NO}:
            return ""
        if word.ties_items(head):
            return TIES
        if word.is_required(head) and (not numeric or values <= {*YES, *NO}):
            return REQUIRED
        if word.is_alternative(head) and 1 < len(values) < len(filled):
            return TIES
        if not numeric:
            return self._why_texts(head, filled[:200])
        if self._are_others_ids(head, filled):
            return TIES
        # A limit may stand in the header, in every row, or alone at the top of a turned table.
        limit = word.is_extreme(words(head)) or word.is_limit(head)
        stated = re.search(r"(?i)(max|min|limit|[<≤])\D{0,3}\d", head) or (
            limit and len(values) == 1
        )
        alone = self.size > 3 and [at for at, _ in filled] == [0] and not word.describes(head)
        alone &= values != {"1"}  # a Solver's one choice
        return SECOND_LIMIT * bool(stated or alone)

    def _counts_items(self, head: str, numeric: bool) -> bool:
        """Such as "Boxes in stock", or "Boxes" beside "Weight per box" and "Profit per box"."""
        said = word.folded(words(head)).split()
        ends = [words(self.heads.get(role, "")).split()[-2:] for role in ("weight", "profit")]
        per = ends[0] == ends[1] and len(ends[0]) == 2 and word.is_for_each(ends[0][0])
        named = per and said and said[0].startswith(word.folded(ends[0][1]))
        counted = named or (said and word.is_stock(said[-1]))
        return numeric and bool(counted) and not (word.describes(head) or role_of(head))

    def _are_others_ids(self, head: str, filled: list[tuple[int, str]]) -> bool:
        """Whether only some items have a number here, and it is always another item's id."""
        if len(filled) >= self.size or {cell for _, cell in filled} <= {*YES, *NO}:
            return False
        ids = ({name: at for at, name in enumerate(names)} for names in self._names)
        refers = any(all(each.get(cell, at) != at for at, cell in filled) for each in ids)
        return refers and not word.describes(word.folded(head).removesuffix(" id"))

    def _why_texts(self, head: str, filled: list[tuple[int, str]]) -> str:
        """A remark counts only if it says outright that its item must go in, or with another."""
        texts = [*dict.fromkeys(cell for _, cell in filled if not _is_denial(cell))]
        if any(map(word.is_mandatory, texts)):
            return REQUIRED
        tied = [text for text in texts if word.needs(text) or word.is_required(text)]
        # "Map is required" is a rule, and "The Map is required reading" is none.
        rules = [text for text in tied if word.needs(text) or word.is_required(_ends(text))]
        if any(self.mentions(text)[0] for text in rules[:20]):
            return TIES
        if word.describes(head):
            return ""
        others = [at not in items for at, cell in filled if (items := self.items_in([cell]))]
        if all(others) and 2 * len(others) >= len({cell for _, cell in filled}):
            return TIES
        short = " ".join(text for text in tied if len(text.split()) < 3)  # such as a status
        return REQUIRED * word.is_required(short) or TIES * word.ties_items(short)

    def why_beside_pairs(self, head: str, cells: list[str]) -> str:
        """A further column of a list of pairs: their kind, a third item, or a second number."""
        if self.is_numeric(cells) and not word.describes(head):
            return _LOSSES * (word.is_loss(head) or word.ties_items(head) or word.is_gain(head))
        kinds = sorted(word.is_gain(cell) for cell in set(cells) if cell.isalpha())
        mixed = kinds == [False, True] and not word.describes(head)  # "bonus", and one other word
        return _LOSSES if mixed else self.why_column(head, cells)

    def check_roles(self, limits: list[str], earns: bool, place: str) -> None:
        """Ask which column it is, where an unused one could as well be the weight or the profit."""
        budget = set(map(is_money, limits))
        heads = ({"profit": "profit"} if earns else {}) | self.heads  # it may be on a diagonal
        paid = [heads["profit"]] if words(heads.get("profit", "")).startswith("price") else []
        for other in [*self.numeric, *paid]:  # a price may be earned, or paid
            role, rank = role_of(other) or ("", 0)
            if budget == {True} and is_money(other) and not is_money(heads.get("weight", "cost")):
                role, clear = "weight", False  # a budget limits money
            elif role == "weight":
                own = heads.get(role, "")
                clear = budget == {is_money(own)} != {is_money(other)} or (
                    budget == {False} and words(own) == "weight" != words(other) and rank < 100
                )
            elif "profit" not in heads:
                role, clear = "profit", word.describes(other) or bool(self.choices.roles)
            else:
                clear = words(heads.get(role, "")) == "profit" != words(other) and rank < 100
                clear |= role != "profit" or other in paid
            if not clear and role not in self.choices.roles and role in (*heads, "profit"):
                if self.choices.preview:
                    self.choices.preview.chosen.pop(role, None)
                options = " or in ".join(map(quoted, filter(None, (heads.get(role), other))))
                problem = f"{place}: the {role} may be in {options}. Give the columns to use."
                raise ChoiceError(problem, "columns")

    def describe(self, kind: str, texts: list[str]) -> None:
        """One sentence for all things of a kind that raise no question."""
        if texts:
            plural, verb = ("s", "are") if len(texts) > 1 else ("", "is")
            self.add(f"The {kind}{plural} {listed(texts)} {verb} not used.")

    def items_in(self, texts: list[str]) -> set[int]:
        """The items that these cells name, alone or in a list."""
        parts = (part for text in texts for part in (text, *re.split("[,;:/+&|]", text[:200])))
        return {self._items[key] for key in map(loose, parts) if key in self._items}

    def are_two_ids(self, texts: list[str]) -> bool:
        """By a column of ids, or by position."""
        return len({*texts} & {*self._folded, *map(str, range(self.size + 1))}) == 2

    def is_news(self, items: set[int], numbers: set[int]) -> bool:
        """Whether a number beside these items is any other than what was read for their pair."""
        ends = permutations(items) if len(items) == 2 else ()
        return bool(numbers - {self.pairs[pair] for pair in ends})

    def mentions(self, text: str, least: int = 1) -> tuple[set[int], set[int]]:
        """The items that a text names, and its numbers but for dates.

        A letter or a number may be anything, so short of a word for a gain ``least`` must be named.
        """
        text, names = _DATE.sub(" ", text[:300]), self._folded
        said = word.folded(text).split()
        spans = ((a, b) for a in range(len(said)) for b in range(a + 1, min(a + 8, len(said)) + 1))
        found = {span: name for span in spans if (name := " ".join(said[slice(*span)])) in names}
        found = {span: name for span, name in found.items() if name[1:] and not name.isdecimal()}
        named = [*found.values()]
        short = re.findall(r"(?<![\w'’.])[^\W\d](?![\w'’])", text)
        if not text.isascii():  # Chinese and Japanese set no spaces around a name
            named += [name for name in names if name[:1] > "\u2e80" and name in text]
        rest = [each for at, each in enumerate(said) if not any(a <= at < b for a, b in found)]
        numbers = re.findall(r"(?<![a-z\d])\d{1,20}(?=[km]?(?![a-z\d]))", " ".join(rest))
        gain = "+" in text or word.is_gain(text)
        if gain and len(numbers) > least:  # some may be items' ids
            short += numbers
        if gain or least == 1:  # a first "A" or "I" is a word, unless another item is named
            named += short[1:] if text.startswith(("A ", "I ")) else short
        every = {names[name] for name in (*named, *short) if name in names}
        items = every if len(every) > 1 else {names[name] for name in named if name in names}
        for joint in JOINT.finditer(text):  # in "2 and 3" or "solar + battery", a word will do
            ends = (
                word.folded(text[: joint.start()]).split()[-1:]
                + word.folded(text[joint.end() :]).split()[:1]
            )
            two = {self._by_word[end] for end in ends if end in self._by_word}
            if len(two) == 2 and joint[0] not in "-–/,;":
                items, numbers = items | two, [each for each in numbers if each not in ends]
        return items, {*map(int, numbers)} - YEARS

    @staticmethod
    def is_numeric(cells: list[str]) -> bool:
        first = [cell for cell in cells if cell not in BLANKS][:5]
        return bool(first) and all(number_in(cell) is not None for cell in first)


def _is_denial(text: str) -> bool:
    """Such as "not mandatory"."""
    return len(said := word.folded(text).split()) == 2 and word.denies(said[0])


def _ends(text: str) -> str:
    said = text.split()
    return " ".join(said[:1] + said[-1:])


def _says_nothing(label: str) -> bool:
    return all(map(word.is_plain, re.findall(r"[^\W\d]+", words(label))))

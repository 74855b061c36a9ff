"""What stands outside any table: the capacity, and titles and notes that may be asked about."""

import operator
import re
from collections.abc import Iterator
from itertools import pairwise

from nqea.files.formats.draft import InstanceDraft, LeftOut
from nqea.files.formats.lines import quoted
from nqea.files.tables import vocabulary as word
from nqea.files.tables.facts import Facts
from nqea.files.tables.headers import limits_column, words
from nqea.files.tables.measures import in_other_unit, is_money, number_in, unit_problem
from nqea.files.tables.numbers import is_number
from nqea.files.tables.sheet import Row, clean
from nqea.files.tables.unused import (
    NAMED,
    QUANTITIES,
    REQUIRED,
    SECOND_LIMIT,
    TIES,
    VARIANT,
    YEARS,
    Unused,
)
from nqea.instances.units import Number

_LABELLED = re.compile(r"(.*\S)\s*(?:(?<!\d):|:\s|[=≤])\s*(\S*\d.{0,12})")
_NO_LIMIT = re.compile(r"\bone (copy )?of each\b|\bout of \d+|\b0 1\b|\b(1|one) time\b")
_ASIDE = re.compile(r"(?i)\b((instance|problem|example|line) \d+|(no|without) (?!more)\w+)")
_LEFT = re.compile(r".+ (left|remaining)|remaining .+")
_IN_WORDS = {"one": 1, "two": 2, "three": 3}


def read_around(
    draft: InstanceDraft, facts: Facts, unused: Unused, unit: str = "", currency: str = ""
) -> None:
    """Give a draft its capacities, if they are in the weights' unit, and all that is left out."""
    _check_rest(unused, facts)
    for cell, text in facts.sheet.comments:
        why = unused.why_column("comment", [clean(text)]) or why_text(unused, [clean(text)])[0]
        why = why or NAMED * all(unused.mentions(clean(text)))  # its own row may be the other item
        unused.add(f"The comment on cell {cell[:10]}, {quoted(clean(text))}, is not used.", why)
    draft.left_out = unused.found
    # A budget comes first for costs, and last for other weights.
    costs = is_money(unused.heads.get("weight", ""))
    limits = sorted(facts.limits, key=lambda limit: is_money(limit.label) != costs)
    if not limits:
        return
    # Values under one label are capacities to choose from. Under another, they are other limits.
    for limit in limits[1:]:
        if limit[1:3] != limits[0][1:3] and (limit.value != limits[0].value or unused.numeric):
            limits.remove(limit)
            unused.add(f"{quoted(limit.label)} in {limit.place} is not used.", SECOND_LIMIT)
    if unit and unused.heads.get("weight", "").startswith(f"{limits[0].unit} "):
        limits[0] = limits[0]._replace(unit="")  # "Max. Gewicht" names the column, and no unit
    if facts.unclear:
        unused.add(f"The capacity that was given takes the place of {limits[0].place}.")
    if problem := facts.unclear or unit_problem(limits[0], unit, draft.weights.tolist(), currency):
        draft.no_capacity = problem
        return
    unused.choices.reading.places["capacity"] = f"from {limits[0].place}"
    draft.capacities = list(dict.fromkeys(limit.value for limit in limits))
    if bool(limits[0].unit) != bool(unit):
        shared = quoted(limits[0].unit or unit)
        draft.notes.append(f"The capacity and the weights are both taken to be in {shared}.")


def _check_rest(unused: Unused, facts: Facts) -> None:
    plain, head = [], unused.heads.get("weight", "")
    for sheet, row, above, near in facts.rest():
        texts = {column: row.text(column) for column in row.filled(30)}
        context = " ".join([sheet.tab, *sheet.head[0].cells[:10]]) * (sheet not in facts.sheets)
        reasons = [(min(texts), *why_text(unused, [*texts.values()], near, context), False)]
        for column, label, value in _labelled_numbers(texts, above):
            # It may be the capacity itself, under a label that we do not know or after a "<=".
            same = label.endswith(("=", "≤")) or not (facts.limits or _column_of(unused, label))
            same &= not in_other_unit(label, head)
            why = why_number(unused, label, value, near)
            sure = same and len(texts) == 2 and limits_column(label, head, vague=True)
            reasons.append((column, why, value if same else None, sure))
        line, doubts = " ".join(texts.values()), [reason for reason in reasons if reason[1]]
        for column, why, number, sure in doubts[:3]:
            sentence = sheet.sentence(row.number, column, f"{quoted(line)} is not used.")
            unused.found.append(LeftOut(sentence, why, number, quoted(line) * sure))
        plain += [line] if sheet in facts.sheets and not doubts else []
    unused.describe("line", plain)


def why_number(unused: Unused, label: str, value: Number, near: bool) -> str:
    """``near`` is for a number in the capacity's block, where any label may name a limit."""
    if near and word.is_set_aside(label):
        return "That may have to be taken off the capacity."
    if word.is_extreme(label):
        return SECOND_LIMIT * (not (word.is_gain(label) and "max" in label.lower()))
    if re.search(r"\b(knapsacks|bins)$", word.folded(label)) and value != unused.size:
        return SECOND_LIMIT * (value > 1)
    if word.is_result(label) or (value in YEARS and word.describes(label)):
        # "Staff left" is a result only where items are chosen, or the weights are staff.
        chosen = any(set(cells) <= {"", "0", "1"} for cells in unused.numeric.values())
        heads = word.folded(" ".join(unused.heads.values())).split()
        own = chosen or word.is_of_the_capacity(label) or set(heads) & set(words(label).split())
        return SECOND_LIMIT * bool(near and not own and _LEFT.fullmatch(words(label)))
    if word.is_limit(label) or "<" in label or "≤" in label:
        return SECOND_LIMIT
    if column := _column_of(unused, label):
        return SECOND_LIMIT * (round(value, 6) not in _sums(unused, column))
    known = word.describes(label) or word.is_gain(label) or value in (unused.size, *YEARS)
    return SECOND_LIMIT * (near and not known)


def read_comments(draft: InstanceDraft, comments: list[str], unused: Unused) -> None:
    """The comments of a file of numbers, clause by clause. Most only describe those numbers."""
    for comment in comments:
        clauses = re.split(r"[;,.]\s", re.sub(r"(?i)limit( is| of)? (?=\d)", "limit: ", comment))
        for clause in (_ASIDE.sub("", each) for each in clauses if not word.is_statistic(each)):
            why, value = why_text(unused, [clause])
            why = TIES * word.is_conflict(clause) or REQUIRED * word.is_mandatory(clause) or why
            if value != unused.size and (why or (draft.capacities and re.search(r"\d", clause))):
                unused.add(f"The comment {quoted(comment)} is not used.", why, value)
    draft.left_out += unused.found


def why_text(
    unused: Unused, texts: list[str], near: bool = False, context: str = ""
) -> tuple[str, Number | None]:
    """The reason, and any number in the text that may turn out to be the capacity."""
    line = " ".join(texts)
    named = len(unused.items_in(texts))
    about = f"{line} {context * bool(named)}"  # the sheet's name and header may say what it lists
    listing = (named > 1 or (named and near)) and not word.is_result(about)
    why = REQUIRED * word.is_required(about) or TIES * (listing or word.ties_items(about))
    if why and (named or unused.mentions(line)[0]):
        return why, None
    items, numbers = unused.mentions(line, least=2)
    counts = unused.is_news(items, numbers)
    groups = (
        rf"\b{re.escape(cell)}\b" for cells in unused.groups.values() for cell in {*cells} - {""}
    )
    grouped = (
        counts
        and word.is_gain(f"{line} {context}")
        and any(re.search(each, line) for each in groups)
    )
    # One name alone in its cell, with numbers, is an item's data, as an unused column would be.
    if counts and (len(items) > named or grouped) and not word.is_result(about):
        return NAMED, None
    if len(texts) > 2 and all(map(is_number, texts)) and unused.are_two_ids(texts[:2]):
        return NAMED, None
    if named and word.is_quantity(context):
        return QUANTITIES, None
    if word.is_variant(line) and not (word.denies(line) or "cannot" in line):
        return VARIANT, None
    for text in texts:
        if (match := _LABELLED.fullmatch(text[:200])) and (value := number_in(match[2])):
            why = why_number(unused, match[1], value, near)
            return why, None if _column_of(unused, match[1]) else value
    return _why_sentence(unused, line) if len(texts) == 1 else ("", None)


def _why_sentence(unused: Unused, line: str) -> tuple[str, Number | None]:
    """A number is a limit after "at most". So is a lone one that goes with an unused column."""
    said = _NO_LIMIT.sub("", word.folded(line)).split()
    values = (int(each) if each.isdecimal() else _IN_WORDS.get(each) for each in said)
    numbers = {at: value for at, value in enumerate(values) if value and value not in YEARS}
    groups = set(map(word.folded, unused.groups))
    units = {word.folded(head) for head in unused.numeric if not word.describes(head)}
    if word.is_extreme(line) and not groups.isdisjoint(said):  # "each district gets at least one"
        return SECOND_LIMIT, None
    if word.is_limit(line):  # "2 vans, and the capacity is per van"
        holders = tuple(noun for per, noun in pairwise(said) if word.is_for_each(per))
        counted = (said[at + 1 : at + 2] for at, value in numbers.items() if value > 1)
        if any("".join(noun).startswith(holders) for noun in counted):
            return SECOND_LIMIT, None
    for at, each in enumerate(said):
        after_extreme = word.is_extreme(" ".join(said[max(at - 3, 0) : at]))
        if (after_extreme and word.is_a_few(each)) or (each in units and at - 1 in numbers):
            return SECOND_LIMIT, None
    for at, value in numbers.items():
        per_group = not groups.isdisjoint(said[at + 2 : at + 6])  # "one item from each group"
        column = _column_of(unused, " ".join(said[:at]))  # "the volume may be 4"
        of_column = column and not word.is_result(line) and value not in _sums(unused, column)
        extreme = word.is_extreme(" ".join(said[max(at - 3, 0) : at]))
        if extreme or (len(numbers) == 1 and (per_group or of_column)):
            return SECOND_LIMIT, None if per_group or _column_of(unused, line) else value
    return "", None


def _labelled_numbers(texts: dict[int, str], above: Row) -> Iterator[tuple[int, str, Number]]:
    """Each number in a row, with the words before it, or else those above it."""
    label, last = "", list(texts)[-2:]
    for column, text in texts.items():
        if column == last[0] and texts[last[-1]] in ("<=", "≤"):
            return  # a Solver's sum, as the capacity was taken from the other side
        if (value := number_in(text)) is None:
            label = f"{label} {text}"
        else:
            yield column, label or above.text(column) * (not is_number(above.text(column))), value
            label = ""


def _column_of(unused: Unused, label: str) -> str | None:
    """The unused column of numbers that a label names."""
    in_use = word.folded(" ".join(unused.heads.values())).split()
    for head in unused.numeric:
        said = (each for each in word.folded(words(head)).split() if each not in in_use)
        stems = (each[:5] for each in said if len(each.encode()) > 2 and not word.is_filler(each))
        if any(stem in word.folded(label) for stem in stems) and not word.describes(head):
            return head
    return None


def _sums(unused: Unused, head: str) -> set[float]:
    """What a column adds up to, over all items or those that a 0/1 column chooses."""
    values = {key: [number_in(c) or 0 for c in cells] for key, cells in unused.numeric.items()}
    chosen: list[list[Number]] = [
        [1] * unused.size,
        *(each for each in values.values() if set(each) <= {0, 1}),
    ]
    return {round(sum(map(operator.mul, values[head], marks)), 6) for marks in chosen}

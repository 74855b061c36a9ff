"""The units of the capacity and the weights. They are compared, and never converted."""

import re
from typing import NamedTuple

from nqea.files.formats.lines import quoted
from nqea.files.tables.numbers import CURRENCIES, is_number, parse_cell
from nqea.instances.units import Number

_IN_A_HEADER = re.compile(r"[(\[](?:in )?(.+?)[)\]]|(?:\bin |[ _/])([^\s_:]+):?$", re.IGNORECASE)
_WITH_UNIT = re.compile(r"(.*\d) ?((?:[^\W\d]|[%$€£¥₹])\D*)")
_NO_UNIT = re.compile(
    r"weights?|costs?|capacity|budget|limit|total|m[aá]x\w*|min|units?|funds|available|dispon\w+"
)
_SCALE = re.compile(
    r"(k|m|mm|mn|mio|mil|b|bn|mrd|tsd|thousand|million|billion|lakh|crore|%|'?1?,?000|x ?1,?000)"
    r"( ?[$€£¥₹])?|[$€£¥₹] ?(k|m|mm|mn|b|bn|thousand|million|'?000)|[tkm](eur|usd)"
)
_MONEY = re.compile(
    r"cost|budget|price|spend|expens|invest|outlay|capex|kos[tz]|co[uû]t|custo|presup|orçam|budż|бюдж|затрат|[预予]算|成本|投资|[费費]用"
    r"|preis|prix|precio|preço|prezzo|цена|価格|价格|가격",
    re.IGNORECASE,
)
_THOUSANDS = re.compile(r"\b(k|thousands?|tsd|[kt](eur|usd))\b|(?<!000.)000\b(?!.000)")
_MILLIONS = re.compile(r"\b(m|mm|mn|mio|millions?|m(eur|usd))\b")
_SAME = {
    **dict.fromkeys(("kilogram", "kilo"), "kg"),
    **dict.fromkeys(("hour", "hr"), "h"),
    **dict.fromkeys(("eur", "euro"), "€"),
    **dict.fromkeys(("usd", "dollar"), "$"),
    "gbp": "£",
    "gram": "g",
    "pound": "lb",
}


class Limit(NamedTuple):
    """A capacity as the table gives it."""

    value: Number
    label: str
    unit: str
    place: str
    currency: str = ""  # the sign beside the number


def unit_in(header: str) -> str:
    """The g of "Weight (g)", "weight in g" or "weight_g"."""
    matches = list(_IN_A_HEADER.finditer(header[:200].replace("（", "(").replace("）", ")")))
    unit = next((m[1] for m in matches if m[1]), matches[-1][2] if matches else "").strip("()[]")
    return "" if _NO_UNIT.fullmatch(unit.casefold()) else unit


def without_unit(text: str) -> tuple[str, str]:
    """ "23k" is "23" and "k"."""
    match = None if is_number(text) else _WITH_UNIT.fullmatch(text[:100])
    return (match[1], match[2]) if match and is_number(match[1]) else (text, "")


def number_in(text: str) -> Number | None:
    """The number in a cell, with either decimal mark and any unit."""
    number = without_unit(text)[0]
    return parse_cell(number, "point") or parse_cell(number, "comma")


def is_money(header: str) -> bool:
    return bool(_MONEY.search(header))


def in_other_unit(one: str, other: str) -> bool:
    """Whether two headers both give a unit in brackets, and not the same."""
    return "(" in one and "(" in other and not same_unit(unit_in(one), unit_in(other))


def in_other_money(one: str, other: str) -> bool:
    """Whether two headers both give a scale or a currency, and not the same."""
    units = [unit_in(header).casefold() for header in (one, other)]
    scales = [(bool(_THOUSANDS.search(unit)), bool(_MILLIONS.search(unit))) for unit in units]
    signs = [currency_in(unit + _plain(unit[-3:]) + _plain(unit)) for unit in units]
    marked = all(any(scale) or sign for scale, sign in zip(scales, signs, strict=True))
    return marked and (scales[0] != scales[1] or (all(signs) and signs[0] != signs[1]))


def currency_in(text: str) -> str:
    return next((sign for sign in CURRENCIES if sign in text), "")


def same_unit(one: str, other: str) -> bool:
    return _plain(one) == _plain(other)


def unit_problem(limit: Limit, unit: str, weights: list[Number], currency: str = "") -> str | None:
    """Why the capacity may not be in the weights' ``unit`` or ``currency``."""
    signs = limit.currency or currency_in(_plain(limit.unit)), currency or currency_in(_plain(unit))
    if all(signs) and signs[0] != signs[1]:
        limit, unit = limit._replace(unit=signs[0]), signs[1]
    own, theirs = _plain(limit.unit), _plain(unit)
    if own == theirs:
        return None
    leaves_a_choice = min(weights) <= limit.value < sum(weights)
    if leaves_a_choice and not (own and theirs) and not _SCALE.fullmatch(own):
        return None
    given = f"{limit.value} in {quoted(limit.unit)}" if own else f"{limit.value} with no unit"
    others = f"are in {quoted(unit)}" if theirs else "have no unit"
    return (
        f"The capacity in {limit.place} is {given}, but the weights {others}. "
        "Give the capacity in the weights' unit."
    )


def _plain(unit: str) -> str:
    unit = unit.casefold().strip("()[]. ")
    unit = unit[:-1] if len(unit) > 2 and unit.endswith("s") else unit
    return _SAME.get(unit, unit)

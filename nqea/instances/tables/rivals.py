"""Two columns that could each be the weight, or each be the profit."""

import re

from nqea.instances.formats.draft import ChoiceError
from nqea.instances.formats.lines import quoted
from nqea.instances.tables.facts import Facts
from nqea.instances.tables.headers import role_of, words
from nqea.instances.tables.items import ItemTable
from nqea.instances.tables.numbers import is_number

_MONEY = re.compile(r"cost|budget|price|spend|expens|invest|outlay|capex|kosten", re.IGNORECASE)


def is_money(header: str) -> bool:
    return bool(_MONEY.search(header))


def check_rivals(table: ItemTable, unused: dict[int, list[str]], facts: Facts) -> None:
    """Ask, unless the user has said which, or the table's own words leave no doubt."""
    heads = {role: table.header.text(column) for role, column in table.columns.items()}
    limits = {is_money(limit.label) for limit in facts.limits}
    others = [c for c, texts in unused.items() if any(map(is_number, texts))]
    if "profit" in table.columns and words(heads["profit"]).startswith("price"):
        others.append(table.columns["profit"])  # a price may be earned, or paid
    for column in others:
        rival = table.header.text(column)
        role, rank = role_of(rival) or ("", 0)
        if limits == {True} and is_money(rival) and not is_money(heads.get("weight", "cost")):
            role, clear = "weight", False  # a budget limits money
        elif role == "weight":
            own = heads.get(role, "")
            clear = limits == {is_money(own)} != {is_money(rival)} or (
                limits == {False} and words(own) == "weight" != words(rival) and rank < 100
            )
        else:
            clear = words(heads.get(role, "")) == "profit" != words(rival) and rank < 100
            clear |= role != "profit" or column in table.columns.values()
        if not clear and role in heads and role not in table.choices.roles:
            if table.choices.preview:
                del table.choices.preview.chosen[role]
            problem = (
                f"the {role} may be in {quoted(heads[role])} or in {quoted(rival)}. "
                "Give the columns to use."
            )
            raise ChoiceError(table.sheet.sentence(table.header.number, None, problem), "columns")

"""What the words in headers and labels mean, however they are spelled."""

import re
import unicodedata
from collections.abc import Iterable
from difflib import get_close_matches

from nqea.instances.formats.lines import quoted
from nqea.instances.tables.sheet import Row

# Where a table has several, the earliest here is suggested.
_ROLES = {
    "name": "name,item name,item,names,item names,items,label,site,project,product,object,id,"
    "nom,nombre,nome",
    "weight": "weight,weights,item weight,cost,costs,size,mass,w,gewicht,poids,peso,wt,"
    "sizes,kosten",
    "profit": "profit,profits,own profit,item profit,value,values,benefit,revenue,utility,p,"
    "gewinn,wert,valeur,valor,beneficio,lucro,profitto,own profits,item profits,price,prices,"
    "worth,gain,payoff,reward,npv,val,v",
}
_SYNONYMS = {role: words.split(",") for role, words in _ROLES.items()}
_RANKS = {
    word: (role, rank) for role, words in _SYNONYMS.items() for rank, word in enumerate(words)
}
_EDGE = 100  # the items' own columns stand before or after a matrix, not in its middle
MEASURE = re.compile(r"[mk]?g|kgs|t|(ton|tonne|gram|lb|pound|hour|hr|min|day)s?|oz|h|m?l|[kmgt]b")
_LABELS = {
    "capacity": re.compile(
        r"(((knapsack|total|max|maximum|weight) )?(capacity|capacities|budget)|(weight )?limit"
        r"|max(imum)? (weight|cost)|kapazität|capacité|capacidad|capacidade|capacità)"
        rf"( in)?( ({MEASURE.pattern}|eur|usd|gbp|thousands|millions))?"
    ),
    "best_known": re.compile(r"best known( profit| value)?|optimum"),
    "instance": re.compile(r"instance( name)?"),
}
_PAIR_PROFIT = re.compile(r"\b(profits?|value|bonus|synergy|benefit|traffic|gewinn|wert|valeur)\b")
_PAIR_END = re.compile(
    r"((item|name|site|project|node) ?)?([12abij]|one|two)|(first|second|other)( item| name)?"
    r"|item|name|from|to|with|source|target"
)
_RATIO = re.compile(
    r"(/|\bper\b)(?! ?(item|unit|piece|year|month)\b)|%"
    r"|\b(ratio|density|rate|margin|share|rank|percent|pct|to|cumulative)\b"
)
PAIRS_TITLE = re.compile(r"pair|matrix|synerg", re.IGNORECASE)
TOTAL = re.compile(r"(grand |row )?(totals?|sum|summe|gesamt)")
_REMARK = re.compile(r"notes?|comments?|remarks?|description")


def words(cell: str) -> str:
    """ "Own_Profit (€):" is "own profit"."""
    text = unicodedata.normalize("NFKC", cell[:200]).casefold()
    return " ".join(re.findall(r"[^\W_]+", re.sub(r"\(.*?\)|\[.*?\]", " ", text)))


def role_of(cell: str) -> tuple[str, int] | None:
    """Which column of the items' table a header names, and how far from its usual name it is."""
    text = words(cell)
    if _RATIO.search(cell[:200].casefold().replace("_", " ")):
        return None
    if text in _RANKS:
        return _RANKS[text]
    if (squeezed := text.replace(" ", "")) in _RANKS:
        return _RANKS[squeezed]
    first = text.partition(" ")[0]  # "weight in kg"
    if first in ("weight", "cost", "profit", "value", "price", "name") and not label_of(cell):
        return _RANKS[first][0], 100 + _RANKS[first][1]
    return None


def roles_among(headers: list[str]) -> dict[str, int]:
    """The position of the likeliest header for each role."""
    everywhere = range(len(headers))
    found = sorted(
        (role[1], column, role[0])
        for column in {*everywhere[:_EDGE], *everywhere[-_EDGE:]}
        if headers[column] and not headers[column].isdigit() and (role := role_of(headers[column]))
    )
    return {role: column for _, column, role in reversed(found)}


def item_columns(row: Row) -> dict[str, int] | None:
    """The column of each role, if ``row`` is the header of a table of items."""
    columns = roles_among(row.cells)
    return columns if "weight" in columns and len(columns) > 1 else None


def pair_columns(row: Row) -> tuple[int, int, int] | None:
    """The columns of the two names and the profit, if ``row`` is the header of a list of pairs."""
    texts = {column: words(row.cells[column]) for column in row.filled(50)}
    profit = next((column for column, text in texts.items() if _PAIR_PROFIT.search(text)), None)
    others = [column for column in texts if column != profit]
    ends = [column for column in others if _PAIR_END.fullmatch(texts[column])]
    if len(ends) != 2 and any(texts[column][:1].isdigit() for column in others):
        return None
    ends = ends if len(ends) == 2 else others
    return (ends[0], ends[1], profit) if profit is not None and len(ends) >= 2 else None


def is_aside(header: str) -> bool:
    """Whether a column holds totals or remarks."""
    return bool(TOTAL.fullmatch(words(header)) or _REMARK.fullmatch(words(header)))


def label_of(cell: str) -> str | None:
    """The fact, such as the capacity, that a cell announces."""
    text = words(cell)
    return next((fact for fact, pattern in _LABELS.items() if pattern.fullmatch(text)), None)


class Names:
    """Finds an item by its name; in any letter case or spacing, where that leaves no doubt."""

    def __init__(self, names: Iterable[str]) -> None:
        self.names = list(names)
        self._exact = {name: item for item, name in enumerate(self.names)}
        self._loose: dict[str, int | None] = {}
        for item, key in enumerate(map(loose, self.names)):
            self._loose[key] = None if key in self._loose else item

    def find(self, name: str) -> int | None:
        return self._exact[name] if name in self._exact else self._loose.get(loose(name))

    def unknown(self, name: str) -> str:
        if not name:
            return "the cell is empty; expected an item's name."
        close = get_close_matches(name[:100], self.names, n=1)
        hint = f" Is it {quoted(close[0])}?" if close else ""
        return f"{quoted(name)} is not the name of an item in the table of items.{hint}"


def loose(name: str) -> str:
    return re.sub(r"[\s_]", "", unicodedata.normalize("NFKC", name).casefold())

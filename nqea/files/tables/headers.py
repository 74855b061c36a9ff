"""What the words in headers and labels mean, however they are spelled."""

import re
import unicodedata
from collections.abc import Iterable
from difflib import get_close_matches
from itertools import permutations

from nqea.files.formats.lines import quoted
from nqea.files.tables import vocabulary as word
from nqea.files.tables.measures import in_other_unit, is_money
from nqea.files.tables.sheet import Row, Sheet

# Where a table has several, the earliest here is suggested.
_ROLES = {
    "name": "name,item name,item,names,item names,items,label,site,project,product,object,id,"
    "nom,nombre,nome,bezeichnung,nazwa,naam,название,名称,品名",
    "weight": "weight,weights,item weight,cost,costs,size,mass,w,gewicht,poids,peso,wt,sizes,"
    "kosten,coût,cout,coste,costo,custo,masse,waga,koszt,vikt,vægt,paino,hmotnost,váha,ağırlık,"
    "kostnad,maliyet,вес,масса,затраты,重量,成本,投资额,费用,重さ,費用,コスト,무게,비용",
    "profit": "profit,profits,own profit,item profit,value,values,benefit,revenue,utility,p,"
    "gewinn,wert,valeur,valor,beneficio,lucro,profitto,own profits,item profits,price,prices,"
    "worth,gain,payoff,reward,npv,val,v,nutzen,valore,ertrag,erlös,opbrengst,nutzwert,utilité,"
    "bénéfice,utilidad,ganancia,benefício,utilità,guadagno,wartość,zysk,waarde,winst,vinst,värde,arvo,"
    "hodnota,değer,kâr,ценность,прибыль,价值,收益,利润,価値,利益,가치,이익",
}
_SYNONYMS = {role: words.split(",") for role, words in _ROLES.items()}
_RANKS = {
    word: (role, rank) for role, words in _SYNONYMS.items() for rank, word in enumerate(words)
}
# Words that name a column only where no header is one of the above.
_HINTS = {
    "weight": "fee,investment,investition,hours,duration,dauer,durée,duración,süre,effort,credits,"
    "outlay,story,stunden,heures,horas,ore,uren,timmar,godziny,aufwand,cachet,inversión",
    "profit": "score,punteggio,puntuación,pontuação,punkte,punten,poäng,intérêt,interesse,"
    "valoración,votes,return,gained,earned,points,rendimiento,korzyść,puan,満足度",
}
_EDGE = 100  # the items' own columns stand before or after a matrix, not in its middle
MEASURE = re.compile(r"[mk]?g|kgs|t|(ton|tonne|gram|lb|pound|hour|hr|min|day)s?|oz|h|m?l|[kmgt]b")
_LABELS = {
    "capacity": re.compile(
        r"(((knapsack|total|max|maximum|weight|available) )?(capacity|capacities|budget)"
        r"|available funds|funds available|verfügbares budget"
        r"|((weight|mass|cost) )?limit"
        r"|max(imum)? (weight|cost)|kapazit(ä|ae)t|capacité|capacidad|capacidade|capacità"
        r"|(max(imal)?|höchst) ?gewicht|poids max(imal|imum)?"
        r"|peso (máx(imo)?|max|massimo)|presupuesto|orçamento|pojemność( plecaka)?|udźwig"
        r"|budżet|capaciteit|kapacitet|kapacita|kapasite|bütçe"
        r"|вместимость|грузоподъ[её]мность|бюджет|(背包)?容量|预算|予算|载重|용량|예산)"
        r"( available| disponible| disponível| disponibile)?"
        rf"( in)?( ({MEASURE.pattern}|eur|usd|gbp|thousands|millions))?"
    ),
    "best_known": re.compile(r"best known( profit| value)?|optimum"),
    "instance": re.compile(r"instance( name)?"),
}
_PAIR_END = re.compile(
    r"((item|name|site|project|node|id) ?)?([12abijuv]|one|two)|(first|second|other)( item| name)?"
    r"|item|name|from|to|with|source|target|src|dst"
)
_EDGE_ENDS = re.compile(r"source target|from to|src dst|u v|node ?[1a] node ?[2b]")
_RATIO = re.compile(
    r"(/|\bper\b)(?! ?(item|unit|piece|year|month)\b)|%"
    r"|\b(ratio|density|rate|margin|share|rank|percent|pct|to|cumulative)\b"
)
TOTAL = re.compile(
    r"(grand |row )?(totals?|sum|summe|somme|gesamt|totale|totaal|suma|razem|summa|toplam"
    r"|итого|合计|合計)"
)
_IN_ALL = re.compile(
    r"\b(total\w*|combined|overall|combiné\w*|combinad\w|totaal|łączn\w+|общ\w+|gesamt|合计|合計)"
    r"|((?<=^value )|(?<=^profit ))together$|\binstead\b.*"
)
JOINT = re.compile(r"[-+&/,;|–×]| (?:and|with|und|mit|et|avec|y|con|e|en|i|x|и) ")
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


def hints_at(cell: str, role: str) -> bool:
    """Whether a header has a word of this role among others, as "Science value" has."""
    known = {word for word in (*_SYNONYMS[role], *_HINTS[role].split(",")) if len(word) > 1}
    other = _RATIO.search(cell[:200].casefold()) or label_of(cell) or word.ties_items(cell)
    hinted = not known.isdisjoint(words(cell).split()) or (role == "profit" and word.is_gain(cell))
    return hinted and not (other or (role == "profit" and word.is_loss(cell)))


def is_pair_total(label: str, own: str) -> bool:
    """ "Combined value" is a total, and "Combined bonus" is not. ``own`` heads the own profits."""
    rest, found = _IN_ALL.subn("", words(label))
    return bool(found) and (
        words(rest) in ("", words(own)) or (role_of(rest) or "-")[0] == "profit"
    )


def limits_column(label: str, head: str, vague: bool = False) -> bool:
    """Whether a label is of a limit on this column: it has its word or its unit, or both are money.

    With ``vague``, any capacity will do for what is not money.
    """
    named = not set(words(head).split()).isdisjoint(words(label).split())
    unit = "(" in label and "(" in head and not in_other_unit(label, head)
    money = is_money(label), is_money(head)
    alike = word.is_capacity(label) and (all(money) or (vague and not any(money)))
    upper = word.is_limit(label) or word.is_maximum(label)
    return upper and (named or unit or alike) and not word.is_for_each(label)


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
    """The columns of the two items and their number, if ``row`` may head a list of pairs."""
    texts = {column: words(row.cells[column]) for column in row.filled(50)}
    profit = next((column for column, text in texts.items() if word.is_gain(text)), None)
    others = [column for column in texts if column != profit]
    ends = [column for column in others if _PAIR_END.fullmatch(texts[column])]
    if len(ends) != 2:
        ends = [] if any(texts[column][:1].isdigit() for column in others) else others
    elif profit is None and not any(texts[end].isdigit() for end in ends):
        rest = [c for c in others if c not in ends and not word.describes(texts[c])]
        profit = next((c for c in rest if texts[c] == "weight"), rest[0] if rest else None)
    return (ends[0], ends[1], profit) if profit is not None and len(ends) >= 2 else None


def is_pair_end(header: str) -> bool:
    return bool(_PAIR_END.fullmatch(words(header)))


def edge_columns(row: Row) -> tuple[int, int, int | None] | None:
    """The same for a graph's edges, which need no number."""
    filled = row.filled(50)
    ends = [column for column in filled if is_pair_end(row.cells[column])]
    for one, other in permutations(ends[:4], 2):
        if _EDGE_ENDS.fullmatch(f"{words(row.cells[one])} {words(row.cells[other])}"):
            value = (pair_columns(row) or (None,))[-1]
            return one, other, None if words(row.text(value)) in ("type", "label") else value
    return None


def is_aside(header: str) -> bool:
    """Whether a column holds totals or remarks."""
    return bool(TOTAL.fullmatch(words(header)) or _REMARK.fullmatch(words(header)))


def label_of(cell: str) -> str | None:
    """The fact, such as the capacity, that a cell announces."""
    text = words(re.sub(r", \D{1,10}$", "", cell[:200]))  # without a unit after a comma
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

    def find_two(self, text: str) -> tuple[int, int] | None:
        """The items of "B + C", "B and C" or "Bonus: (B, C)"."""
        for joint in JOINT.finditer(text[:200]):
            ends = text[: joint.start()], text[joint.end() :]
            one, other = (self._find_among_gains(end) for end in ends)
            if one is not None and other is not None and one != other:
                return one, other
        return None

    def _find_among_gains(self, text: str) -> int | None:
        if (item := self.find(text)) is not None:
            return item
        said = (each.strip("()[]:") for each in text.split())
        return self.find(" ".join(each for each in said if not word.is_gain(each)) or text)

    def heading(self, sheet: Sheet, header: Row, columns: Iterable[int]) -> dict[int, int]:
        """The item of each of these columns that is headed by an item's name."""
        found: dict[int, int] = {}
        for column in columns:
            item = self.find(name := sheet.name(header, column))
            if item is not None and found.setdefault(item, column) != column:
                problem = f"{quoted(name)} also heads {sheet.place(header.number, found[item])}"
                sheet.fail(header.number, column, f"{problem}; expected each name once.")
        return {column: item for item, column in found.items()}

    def unknown(self, name: str) -> str:
        if not name:
            return "the cell is empty; expected an item's name."
        close = get_close_matches(name[:100], self.names, n=1)
        hint = f" Is it {quoted(close[0])}?" if close else ""
        return f"{quoted(name)} is not the name of an item in the table of items.{hint}"


def loose(name: str) -> str:
    return re.sub(r"[\s_]", "", unicodedata.normalize("NFKC", name).casefold())

"""LP, MPS and OPB models that are a quadratic knapsack. HiGHS reads them, in its own process."""

import json
import re
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NoReturn

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from nqea.errors import InstanceError
from nqea.files.formats.apart import run_apart
from nqea.files.formats.content import check_packing
from nqea.files.formats.draft import InstanceDraft, LeftOut
from nqea.files.formats.head import Head
from nqea.files.formats.json_values import printable
from nqea.files.formats.lines import Lines, listed, parse_number, quoted
from nqea.instances.limits import MB, check_memory, check_size

_SCRIPT = Path(__file__).with_name("model_process.py")
_LP = re.compile(r"(?i)(\s*+\\.*+)*+\s*+(max|min)(imi[sz]e|imum)?\s")
_CONSTRAINTS = re.compile(
    r"(?im)^[ \t]*+(subject to|such that|s\.?t\.?|bounds|binary|binaries|end)[ \t]*+$"
)
_MPS = re.compile(r"(?m)^ROWS[ \t]*+\n(\s*+\*.*+)*+\s*+[NLGE]\s")
_OPB = re.compile(r"(\s*+\*.*+)*+\s*+(min|max):\s*([-+]?\s*[\d.]+\s+~?x\d|;)")
# HiGHS allows no brackets in a name such as Gurobi's x[0], so they pass as their wide forms.
_INDEX = re.compile(r"(?<=[\w\]])\[[^][\s*^]*\]")
_WIDE = {ord(mark): ord(mark) + 0xFEE0 for mark in "[]+-:<>="}
_OUR_NAMES = re.compile(r'^\\ (Quadratic knapsack:|x\d+ is) (".*")$', re.MULTILINE)
_PRODUCT = re.compile(
    r"(?:([-+])\s*+)?(?<![\w.])(\d++\.?\d*+(?:[eE][-+]?\d++)?)((?:\s++~?x\d++){1,3}+)"
)


def is_lp(head: Head) -> bool:
    start = _LP.match(head.text)
    return bool(start and _CONSTRAINTS.search(head.text, start.end()))


def is_mps(head: Head) -> bool:
    return bool(_MPS.search(head.text, 0, 100_000))


def is_opb(head: Head) -> bool:
    return bool(_OPB.match(head.text)) or head.lines[0].startswith("* #variable=")


def read_lp(lines: Lines) -> InstanceDraft:
    text = _INDEX.sub(lambda index: index[0].translate(_WIDE), _text(lines))
    # Gurobi writes the objective's constant as a variable that is fixed at 1.
    text, fixed = re.subn(r"(?m)^ *Constant = 1 *$", "", text)
    if fixed:
        text = re.sub(r"(?:(?<=\d) +|(?<=\s))Constant\b", lambda m: "1" * (m[0][0] == "C"), text)
    draft = _read(text, "lp", lines)
    if re.search(r"(?m)^[^\\\n]*\s\](?!\s*/\s*2)", lines.text):
        raise InstanceError("The objective's brackets are not followed by '/ 2', as LP requires.")
    with suppress(ValueError):  # a name that was too long for its comment is cut short
        ours = {key: printable(json.loads(text)) for key, text in _OUR_NAMES.findall(lines.text)}
        if (title := ours.pop("Quadratic knapsack:", None)) is not None:
            names = [ours.get(f"{name} is", name) for name in draft.item_names or ()]
            draft.name, draft.item_names = title, names if ours else None
    return draft


def read_mps(lines: Lines) -> InstanceDraft:
    # PuLP gives the sense only in a comment.
    text = re.sub(r"\A\*SENSE:Maximize(\nNAME.*)", r"\1\nOBJSENSE\n MAX", _text(lines))
    text = re.sub(r"(?m)^OBJSENSE +(MAX|MIN)\w*", r"OBJSENSE\n \1", text)
    # HiGHS would warn of a second bound, though these two only repeat what BV says.
    binary = set(re.findall(r"(?m)^ BV +\S+ +(\S+)", text))
    repeat = r"(?m)^ (?:UP +\S+ +(\S+) +1|LO +\S+ +(\S+) +0)(?:\.0*)? *\n"
    text = re.sub(repeat, lambda bound: bound[0] * binary.isdisjoint(bound.groups()), text)
    return _read(text, "mps", lines)


def read_opb(lines: Lines) -> InstanceDraft:
    """The pseudo-Boolean format is turned into LP, which differs mainly in its products."""
    statements = re.sub(r"(?m)^[ \t]*+\*.*", "", _text(lines)).split(";", 1000)
    sense, _, objective = statements[0].strip().rpartition(":")
    if sense not in ("min", "max"):
        raise InstanceError("The model has no objective; expected it to start with 'min:'.")
    numbers = sorted({int(match[1]) for match in re.finditer(r"x(\d{1,9})", ";".join(statements))})
    check_size(len(numbers))
    products: list[str] = []

    def linear(term: re.Match[str]) -> str:
        factors = term[3].split()
        if "~" in term[3]:
            raise InstanceError(
                f"The term {quoted(term[0].strip())} has a negated variable, which is not read. "
                "Write ~x as 1 - x, and multiply out."
            )
        if len(factors) > 2:
            _another(f"the term {quoted(term[0].strip())} is neither an item nor a pair of items")
        if len(factors) == 2:
            products.append(f"{term[1] or '+'} {2 * float(term[2])!r} {' * '.join(factors)}")
        return f"{term[1] or '+'} {term[2]} {factors[0]}" * (len(factors) == 1)

    variables = [f"x{number}" for number in numbers]
    objective = " ".join(["+ 0 " + " + 0 ".join(variables), _PRODUCT.sub(linear, objective)])
    pairs, products = f"+ [ {' '.join(products)} ] / 2" * bool(products), []
    rows = [
        f"c{at}: {_PRODUCT.sub(linear, row)}"
        for at, row in enumerate(statements)
        if at and row.strip()
    ]
    if products:
        _another("a constraint has a product of items")
    return _read(
        "\n".join([sense, objective, pairs, "st", *rows, "bin", *variables, "end"]), "lp", lines
    )


def _text(lines: Lines) -> str:
    check_packing(len(lines.text), lines.choices.file_bytes, 2 * MB)
    check_memory(16 * len(lines.text), "this model")  # for rewriting it, a term at a time
    return lines.text


def _read(text: str, suffix: str, lines: Lines) -> InstanceDraft:
    with TemporaryDirectory() as folder:
        command = [str(_SCRIPT), f"{folder}/model.{suffix}"]
        with run_apart(
            command, text.encode(errors="replace"), lines.choices.file_bytes, "model"
        ) as output:
            model = dict(np.load(output))
    if message := str(model["log"]):
        place = re.search(r"--> .*?:(\d+):\d+\n.*\n\d+ *\|(.*)", message)
        cause = message.partition("\n")[0].partition(":")[2].replace(folder, "").strip()[:200]
        start = f"Line {place[1]}, {quoted(place[2].strip())}" if place else "The model"
        advice = "Only a quadratic knapsack can be read, and only if HiGHS takes all of it."
        raise InstanceError(f"{start}: {cause}. {advice}")
    return _knapsack(model)


def _knapsack(model: Mapping[str, Any]) -> InstanceDraft:
    narrow = {wide: mark for mark, wide in _WIDE.items()}
    names, rows = (
        str(text).translate(narrow).replace("HiGHS_", "").split("\n") for text in model["names"]
    )
    (costs, lowest, highest), (maximize, constant) = model["columns"], model["objective"]
    check_size(size := costs.size)
    for item in np.flatnonzero((lowest != 0) | (highest != 1) | (model["kinds"] != 1))[:1]:
        kind = "whole numbers" if model["kinds"][item] == 1 else "any value"
        span = f"{kind} from {lowest[item]:g} to {highest[item]:g}"
        _another(f"{quoted(names[item])} is not binary, but takes {span}")
    weights, capacity = _capacity_row(model, names, rows)
    # HiGHS keeps the lower triangle of Q in x'Qx / 2, by columns.
    halved = _matrix(model, "pairs", size, size).T
    profits = halved + sparse.diags_array(costs - halved.diagonal() / 2)
    cells = sparse.coo_array(profits * (1 if maximize else -1))
    for at in np.flatnonzero(cells.data < 0)[:1]:
        term = " * ".join(dict.fromkeys((names[cells.row[at]], names[cells.col[at]])))
        sense = "maximizes" if maximize else "minimizes"
        _another(f"it {sense}, so the term {quoted(term)} is a penalty of {-cells.data[at]:g}")
    if max(cells.data.max(initial=0), weights.max()) >= 2**53:
        raise InstanceError("A profit or a weight has more digits than a model's numbers keep.")
    draft = InstanceDraft(
        sparse.csr_array(cells), weights, [parse_number(repr(capacity)) or 0], item_names=names
    )
    draft.notes += ["The model minimizes, so its negated objective is the profit."] * (not maximize)
    if constant:
        why = "It changes no choice, but every profit differs from the model's by that much."
        draft.left_out.append(LeftOut(f"The objective's constant, {constant:g}, is not used.", why))
    return draft


def _capacity_row(
    model: Mapping[str, Any], names: list[str], rows: list[str]
) -> tuple[NDArray, float]:
    lower, upper = model["rows"]
    limits = np.flatnonzero(np.isfinite(lower) | np.isfinite(upper))
    if limits.size > 1:
        raise InstanceError(
            f"The model has the rows {listed([rows[row] for row in limits])}, and only one limit "
            "can be read. If the others only tie a variable to the product of two items, write "
            "that product in the objective. Several limits are another problem."
        )
    if not limits.size:
        _another("it has no row, where a knapsack has one limit")
    row = limits[0]
    values = _matrix(model, "rows", lower.size, len(names))[[row]].toarray()[0]
    weights, least, most = (
        (values, lower[row], upper[row])
        if np.isfinite(upper[row])
        else (0 - values, -upper[row], -lower[row])
    )
    if least > 0 or most < 0 or ((weights <= 0).all() and weights.any()):
        _another(
            f"the row {quoted(rows[row])} asks for an exact or a least amount, not for at most one"
        )
    for item in np.flatnonzero(weights < 0)[:1]:
        _another(f"{quoted(names[item])} has a negative weight in the row {quoted(rows[row])}")
    return weights, float(most)


def _matrix(model: Mapping[str, Any], key: str, *shape: int) -> sparse.csc_array:
    values, indices, starts = (model[f"{key}_{part}"] for part in ("value", "index", "start"))
    return sparse.csc_array((values, indices, starts) if values.size else shape, shape)


def _another(cause: str) -> NoReturn:
    raise InstanceError(f"The model is not a quadratic knapsack, but another problem: {cause}.")

"""Files shaped like those that people have. Each gives its optimum, or asks and then gives it."""

import io
import json
from pathlib import Path

import pytest

import nqea
from nqea import InstanceError
from nqea.files.formats.draft import ChoiceError
from nqea.files.read import INPUT_FORMATS, read_bytes
from tests.strategies import brute_force

INPUTS = Path(__file__).with_name("inputs")
ONCE = {"symmetric": "once"}
# The optimum, the arguments given at first, and the answer to the one question that follows.
FILES = {
    "symmetric_once.json": (92, ONCE, {}),
    "qmkpy_style.json": (92, {"capacity": 23} | ONCE, {}),
    "own_values_key.json": (92, {}, {}),
    "sixths.csv": (110, {}, {}),
    "budget_23k.csv": (57, {}, {"capacity": 23_000}),
    "kg_and_g.csv": (57, {}, {"capacity": 2300}),
    "solver_totals.csv": (74, {}, {"rows": "2-6"}),
    "value_per_kg.csv": (57, {"capacity": 23}, {}),
    "budget_cost_weight.csv": (57, {}, {"columns": {"weight": "cost"}}),
    "kp_n_capacity.txt": (57, {}, {}),
    "kplib_style.kp": (57, {}, {}),
    "jooken_style.in": (57, {}, {}),
    "pisinger_hard_style.csv": (57, {}, {}),
    "mdplib_style.txt": (22, {}, {}),
    "qmkpy_style.txt": (92, {}, {}),
    "snap_style.txt": (6, {"capacity": 3}, {}),
    "graph.mtx": (6, {"capacity": 3}, {}),
    "edges_no_p_line.col": (6, {"capacity": 3}, {}),
    "soutif_no_type.txt": (92, {}, {}),
    "soutif_decimal_comma.txt": (23, {}, {"decimal": "comma"}),
    "soutif_type_1.txt": (92, {}, {"constraint": "at-most"}),
    "distance_matrix.csv": (22, {"capacity": 3} | ONCE, {}),
    "price.csv": (57, {"capacity": 23}, {}),
    "spaces.txt": (57, {"capacity": 23}, {}),
    "transposed.csv": (57, {}, {}),
    "headerless.csv": (57, {"capacity": 23}, {"columns": "weight=B,profit=A"}),
    "pandas_default.csv": (92, {"capacity": 23}, {}),
    "flat_profits.json": (57, {}, {}),
    "records.json": (57, {}, {}),
}
TEXT = {path.stem: path.read_text() for path in sorted(INPUTS.iterdir())}  # qmkpy_style is .txt
ITEMS = TEXT["price"].partition("\n")[2]
IGNORE = {"ignore_unused": True}
C23, C30 = {"capacity": 23}, {"capacity": 30}
FLAT, MATRIX, SOLVER = TEXT["flat_profits"], TEXT["symmetric_once"], TEXT["solver_totals"]
TWO_BLOCKS = TEXT["pisinger_hard_style"] + TEXT["pisinger_hard_style"].replace(
    "40_1", "40_2"
).replace("c 23\nz 57", "c 30\nz 74")


def beside(header, cells):
    """The items with another column."""
    return f"{header}\n" + "".join(map("{},{}\n".format, ITEMS.splitlines(), cells))


def with_key(text, key):
    return text.replace("{", "{" + key + ", ", 1)


OTHERS = {
    "a scale in the label": ("Budget (thousands),23\nname,cost,value\n" + ITEMS, 57, {}, C23),
    "a scale after a sign": ("Budget,$0.023M\nname,cost,value\n" + ITEMS, 57, {}, C23),
    "the same scale twice": ("Budget: 23k\nname,cost (k),value\n" + ITEMS, 57, {}, {}),
    "a scale on the weights": ("Budget,23000\nname,cost (k€),value\n" + ITEMS, 57, {}, C23),
    "a unit in its own cell": ("Capacity,20,kg\nname,weight_lb,value\n" + ITEMS, 57, {}, C23),
    "a row of units": ("Capacity: 20 kg\nname,weight,value\n,lb,€\n" + ITEMS, 57, {}, C23),
    "one unit, spelled twice": ("Capacity,23 kilos\nname,weight in kg,value\n" + ITEMS, 57, {}, {}),
    "a unit that lets nothing in": ("Capacity,0.023 t\nname,weight,value\n" + ITEMS, 57, {}, C23),
    "totals by another name": (SOLVER.replace("Total", "Packed"), 74, {}, {"rows": "2-6"}),
    "totals of the rows with a yes": (
        SOLVER.replace("Total", "Packed").replace(",1\n", ",yes\n").replace(",0\n", ",no\n"),
        *(74, {}, {"rows": "2-6"}),
    ),
    "a matrix of ones marks no choice": (
        "item,weight,value,A,B,C\nA,1,1,,1,1\nB,1,1,,,1\nC,2,2,,,\n",
        *(4, {"capacity": 3}, {}),
    ),
    "JSON with three pairs of three items": (
        '{"weights": [1, 1, 1], "values": [1, 2, 3], "pairs": [[0, 1, 5], [0, 2, 5], [1, 2, 5]]}',
        *(10, {"capacity": 2}, {}),
    ),
    "totals with no name": (SOLVER.replace("Total", ""), 74, {}, {"rows": "2-6"}),
    "sums in another language": (TEXT["price"] + "Σύνολο,42,105\n", 74, C30, {"rows": "2-6"}),
    "a total and a mean": (TEXT["price"] + "Sum,42,105\nMean,8.4,21\n", 74, C30, {}),
    "a subtotal": (
        TEXT["price"].replace("Press", "Subtotal,19,48\nPress"),
        *(74, C30, {"rows": "2-3,5-"}),
    ),
    "an item called Total": (TEXT["price"].replace("Saw", "Total"), 74, C30, {"rows": "2-6"}),
    "a ratio alone": (
        beside("item,weight,euros,value/kg", "22233"),
        57,
        C23,
        {"columns": "profit=C"},
    ),
    "a ratio in brackets": (beside("item,weight,worth,Value (€/kg)", "22233"), 57, C23, {}),
    "a ratio beside profit": (beside("item,weight,profit,profit per kg", "22233"), 57, C23, {}),
    "two years": (
        beside("item,weight,profit 2025,profit 2024", "12345"),
        *(57, C23, {"columns": {"profit": "profit 2025"}}),
    ),
    "a budget for prices": (
        "Budget,23\n" + beside("item,price,profit,weight", "11111"),
        *(57, {}, {"columns": "weight=price"}),
    ),
    "a capacity for weights": (
        "Capacity,23\n" + beside("item,weight,profit,cost", "11111"),
        57,
        {},
        {},
    ),
    "unknown headers": ("Was,Last,Hyöty\n" + ITEMS, 57, C23, {"columns": "weight=last,profit=C"}),
    "no header, with names": ("Capacity,23\n" + ITEMS, 57, {}, {"columns": "weight=B,profit=C"}),
    "pandas' numbers for a header": (
        "0,1\n" + TEXT["headerless"],
        57,
        C23,
        {"columns": "weight=B,profit=A"},
    ),
    "no header, with spaces": (
        TEXT["headerless"].replace(",", " "),
        57,
        C23,
        {"columns": "weight=B,profit=A"},
    ),
    "aligned, with spaces in names": (
        "Max weight 23\n" + TEXT["spaces"].replace(" ", "   ").replace("Kiln", "Big kiln"),
        *(57, {}, {}),
    ),
    "spaces and units": (TEXT["spaces"].replace("weight", "weight (kg)"), 57, C23, {}),
    "items in columns, and totals": (
        "Capacity,23\n,A,B,C,D,E,Total\nValue,31,17,26,9,22,105\nWeight,12,7,11,3,9,42\n",
        *(57, {}, {}),
    ),
    "items in columns, other headers": (
        TEXT["transposed"].replace("Value", "Hyöty"),
        *(57, {}, {"columns": "profit=Hyöty"}),
    ),
    "a matrix with noise": (
        TEXT["distance_matrix"].replace(",0,", ",-2.2e-16,"),
        22,
        {"capacity": 3} | ONCE,
        {},
    ),
    "pandas with no index": (
        "\n".join(line.partition(",")[2] for line in TEXT["pandas_default"].splitlines()),
        *(92, C23, {}),
    ),
    "JSON with an unknown list": (with_key(FLAT, '"volumes": [1, 2, 3, 4, 5]'), 57, {}, {}),
    "JSON with another limit": (with_key(FLAT, '"max_items": 2'), 57, {}, IGNORE),
    "JSON with a limit that columns accept": (
        with_key(FLAT, '"max_items": 2'),
        *(57, {"columns": "weight=weights"}, {}),
    ),
    "JSON with remarks": (with_key(FLAT, '"n": 5, "meta": {"seed": 1, "by": "me"}'), 57, {}, {}),
    "JSON with own profits under any key": (
        TEXT["own_values_key"].replace("values", "linear"),
        *(92, {}, {"columns": "profit=linear"}),
    ),
    "JSON with other keys": (
        FLAT.replace("profits", "values").replace("capacity", "budget"),
        57,
        {},
        {},
    ),
    "JSON records alone": (TEXT["records"].partition('"items": ')[2][:-1], 57, {}, C23),
    "JSON Lines": ("\r\n".join(map(json.dumps, json.loads(TEXT["records"])["items"])), 57, {}, C23),
    "JSON records with another field": (
        TEXT["records"].replace('"weight"', '"cost": 1, "weight"'),
        *(57, {}, {"columns": "weight=weight"}),
    ),
    "qmkpy's JSON as it is": (MATRIX.replace('"capacity": 23', '"capacities": [23]'), 92, {}, {}),
    "two knapsacks in JSON": (
        MATRIX.replace('"capacity": 23', '"capacities": [23, 9]'),
        92,
        {},
        C23,
    ),
    "two knapsacks": (
        TEXT["qmkpy_style"].replace("\n1\n", "\n2\n").replace("23", "23\t9"),
        92,
        {},
        C23,
    ),
    "a solution after the items": (TEXT["kp_n_capacity"] + "1 0 1 0 0\n", 57, {}, {}),
    "comments before the items": ("# value weight\n" + TEXT["kp_n_capacity"], 57, {}, {}),
    "weights before profits": (
        "5 23\n12 31\n7 17\n11 26\n3 9\n9 22\n",
        *(57, C23 | {"columns": "weight=A,profit=B", "rows": "2-"}, {}),
    ),
    "the second of two blocks": (TWO_BLOCKS, 74, {}, {"part": 2}),
    "a block by its name": (TWO_BLOCKS, 57, {}, {"part": "knapPI_1_5_40_1"}),
    "MDPLIB with no m": (TEXT["mdplib_style"].replace("5 3", "5"), 22, {}, {"capacity": 3}),
    "MDPLIB with commas": (TEXT["mdplib_style"].replace(".", ","), 22, {}, {"decimal": "comma"}),
    "SNAP in both directions": (TEXT["snap_style"] + "10\t3\n17\t3\n", 6, {}, {"capacity": 3}),
    "SNAP as CSV": ("node_1,node_2\n3,10\n3,17\n10,17\n", 6, {}, {"capacity": 3}),
    "a matrix with remarks": (
        TEXT["distance_matrix"].replace("\n", ",Notes\n"),
        *(22, {"capacity": 3} | ONCE, {}),
    ),
    "items in columns, another weight": (
        TEXT["transposed"].replace("Weight", "Last"),
        *(57, {}, {"columns": "weight=column B"}),
    ),
    "an edge counted once": (TEXT["snap_style"], 3, {"capacity": 3} | ONCE, {}),
    "SNAP with no comments": ("3 10\n3 17\n10 17\n", 6, {"capacity": 3, "format": "snap"}, {}),
    "a weighted Matrix Market": (
        "%%MatrixMarket matrix coordinate real symmetric\n% c\n3 3 3\n2 1 1.5\n3 3 4\n3 2 2\n",
        *(8, {}, {"capacity": 2}),
    ),
    "a dense Matrix Market": (
        "%%MatrixMarket matrix array integer symmetric\n3 3\n0\n1\n0\n0\n2\n4\n",
        *(6, {"capacity": 2} | ONCE, {}),
    ),
    "a type and no capacity": (TEXT["soutif_type_1"].replace("1\n23", "0"), 92, {}, C23),
}
CASES = {name: ((INPUTS / name).read_text(), *case) for name, case in FILES.items()} | OTHERS


def read(text, **arguments):
    return read_bytes(text.encode(), "file", **arguments)


@pytest.mark.parametrize(("text", "optimum", "given", "answer"), CASES.values(), ids=CASES)
def test_a_file_gives_its_optimum_or_asks(text, optimum, given, answer):
    if answer:
        with pytest.raises(ChoiceError) as asked:
            read(text, **given)
        assert [asked.value.choice] == list(answer)
    assert brute_force(read(text, **given | answer)) == optimum


@pytest.mark.parametrize(
    ("text", "arguments", "note"),
    [
        (MATRIX, {}, "together earn 6 + 6 = 12"),
        (TEXT["own_values_key"], {}, "own profit is read from 'values'"),
        (with_key(FLAT, '"author": "me"'), {}, "The key 'author' is not used"),
        (FLAT, {"decimal": "comma"}, "the decimal mark changes nothing"),
        (FLAT, {"capacity": 42}, "lets everything in: all items together weigh 42"),
        (FLAT, {"capacity": 2.5}, "lets nothing in: the lightest item weighs 3"),
        ("\ufeff" + FLAT, {"encoding": "cp1251"}, "was not read as cp1251"),
        (TEXT["value_per_kg"], C23, "The profit is read from column 'price'"),
        (TEXT["value_per_kg"], C23, "The column 'value per kg' is not used"),
        ("Max volume,9\n" + TEXT["price"], C23 | IGNORE, "(line 1): 'Max volume 9' is not used"),
        (TEXT["distance_matrix"], C23, "each item weighs 1"),
        (TEXT["kp_n_capacity"], {}, "the profit before the weight"),
        (TEXT["mdplib_style"], {"symmetric": "sum"}, "no pair twice"),
        (TEXT["edges_no_p_line"], C23, "Line 2: '5 5' is not used"),
        (TEXT["soutif_no_type"], {}, "no constraint type"),
        (TEXT["soutif_no_type"] + "9\n1 2 3 4 5\n", IGNORE, "from '9' on, after the weights"),
    ],
)
def test_what_is_assumed_or_left_out_is_said(text, arguments, note):
    assert note in " ".join(read(text, **arguments).notes)


NONE_FITS = "fits none of the formats"


@pytest.mark.parametrize(
    ("text", "arguments", "message"),
    [
        (TEXT["burkardt_w"], {}, "a single column of numbers"),
        (TEXT["kp_n_capacity"][:-5], {}, NONE_FITS),
        (TEXT["kp_n_capacity"] + "1 2\n", {}, NONE_FITS),
        (TEXT["kplib_style"] + "1 2\n3 4\n", {}, NONE_FITS),
        (TEXT["mdplib_style"][:-6], {}, "expected edge 10 of 10 next. .Format: MDPLIB"),
        ("5 2 0\n31 17 26 9 22\n12 7 11 3 9\n1 1 1 1 1\n23 3\n", {}, NONE_FITS),
        ("Maximize\n obj: x + y\nEnd\n", {}, "'x' is not binary"),
        (TEXT["kp_n_capacity"][:-5], {"format": "knapsack"}, "ends after line 5; .* item 5 of 5"),
        (TEXT["kp_n_capacity"].replace("22 9", "22 x"), {}, "Line 6: found 'x'"),
        ("20000 5\n" + "1 1\n" * 20_000, {}, "over the limit of 10,000"),
        (TEXT["jooken_style"].replace("\n2 ", "\n7 "), {}, "Line 4: expected the item 2"),
        (TEXT["snap_style"].removesuffix("24\t31\n"), {}, "ends after 4 edges"),
        (TEXT["snap_style"].replace("3\t10", "3\t10\t0.5"), {}, "Line 3: .*expected 'item item'"),
        (TEXT["graph"].replace("5 5 5", "5 6 5"), {}, "expected a square one"),
        (TEXT["pisinger_hard_style"].replace("n 5", "n 4"), {}, "Line 10: .* after the 4 items"),
        (TEXT["transposed"].replace(",7,", ",x,"), {}, r"Cell C2 \(line 2\): found 'x'"),
        (",weight,0,1\n0,,31,6\n1,,0,17\n", {}, "Give the columns"),
        (TEXT["spaces"].replace("Kiln", "Kiln 2"), {}, "Line 2: found 4 cells; expected 3"),
        (TEXT["mdplib_style"], {"decimal": "comma"}, "Line 2: found '4.5'"),
        (TEXT["price"], {"format": "dimacs"}, "expected 'p edge"),
        (TEXT["price"], {"format": "excel"}, "expected one of table, edge-list"),
        (TEXT["price"], {"part": 2}, "no part to choose"),
        (TWO_BLOCKS, {"part": 3}, "from 1 to 2"),
        (FLAT, {"rows": "1-3"}, "no rows to choose"),
        (FLAT, {"columns": "weight=mass"}, "cannot be 'mass'"),
        (TEXT["kplib_style"], {"format": "kplib", "columns": "weight=A"}, "no columns to choose"),
        (TEXT["price"], {"columns": "weight=mass"}, "given as 'mass'; expected a letter"),
        (TEXT["price"], {"columns": "weight=B,profit=B"}, "a column each"),
        ("x,y,B\n" + ITEMS, {"columns": "weight=B"}, "'column C' or 'column B'"),
        (TEXT["price"], {"columns": "mass=B"}, "columns is"),
        (TEXT["price"], {"rows": "6-2"}, "rows is"),
        (TEXT["price"], {"rows": "20-30"}, "no items in rows 20-30"),
    ],
    ids=lambda value: str(value)[-25:],
)
def test_a_refusal_is_true_and_a_choice_is_never_ignored(text, arguments, message):
    with pytest.raises(InstanceError, match=message):
        read(text, capacity=3, **arguments)


def test_each_format_can_be_named_and_then_no_other_is_tried():
    named = {
        "table": "price", "json": "records", "billionnet-soutif": "soutif_no_type",
        "qmkpy": "qmkpy_style", "snap": "snap_style", "knapsack": "kp_n_capacity",
        "kplib": "kplib_style", "jooken": "jooken_style", "pisinger": "pisinger_hard_style",
        "mdplib": "mdplib_style", "dimacs": "edges_no_p_line", "matrix-market": "graph",
    }  # fmt: skip
    assert set(named) == set(INPUT_FORMATS) - {"edge-list", "edges", "graph", "lp", "mps", "opb"}
    for format, stem in named.items():
        told = read(TEXT[stem], capacity=3)
        assert read(TEXT[stem], capacity=3, format=format).fingerprint == told.fingerprint
        with pytest.raises(InstanceError):
            read(TEXT[stem], capacity=3, format="edge-list")


def test_stated_optima_and_names_are_kept():
    block = read(TWO_BLOCKS, part=2)
    assert (block.name, block.best_known) == ("knapPI_1_5_40_2", 74)
    assert read(TEXT["snap_style"], capacity=3).labels == ("3", "10", "17", "24", "31")
    for stem in ("records", "own_values_key", "transposed"):
        assert read(TEXT[stem]).labels == ("Kiln", "Lathe", "Press", "Drill", "Saw")


def test_open_files_and_the_home_folder(tmp_path, monkeypatch):
    for variable in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(variable, str(tmp_path))
    expected = read(text := TEXT["soutif_no_type"].replace("shop", "Café"))
    nqea.write_instance(expected, "~/a.txt")
    with (tmp_path / "a.txt").open(encoding="utf-8") as one, (tmp_path / "a.txt").open("rb") as two:
        for source in ("~/a.txt", one, two, io.StringIO(text), io.BytesIO(text.encode())):
            instance = nqea.read_instance(source)
            assert (instance.fingerprint, instance.name) == (expected.fingerprint, "Café")
        assert not one.closed
    pairs = io.StringIO("Kiln,Saw,6\n")
    assert nqea.read_instance(io.StringIO(TEXT["price"]), 23, pairs=pairs).profit_of([0, 4]) == 59

"""A user's sheet: its reading is shown, pairs go by labels, and order and place do not matter."""

import io
import json
import random
from pathlib import Path

import pytest
from openpyxl import load_workbook

import nqea
from nqea import InstanceError
from nqea.files.formats.choices import Choices
from nqea.files.formats.draft import ChoiceError
from nqea.files.read import File, read_bytes, read_draft
from nqea.files.tables.sheet import defused
from nqea.files.tables.templates import TEMPLATES
from nqea.files.write import FORMATS, to_bytes
from tests.files.test_tables import cells, workbook
from tests.strategies import brute_force

INPUTS = Path(__file__).with_name("sheet_inputs")
IGNORE = {"ignore_unused": True}
RIGHT = {
    **dict.fromkeys(("sorted_by_number.csv", "sorted_matrix.csv"), 109),
    **dict.fromkeys(("pair_as_item.csv", "pair_in_one_cell.csv", "partner_column.csv"), 13),
    **dict.fromkeys(("long_table.csv", "side_list_budget.csv", "numbered.csv"), 13),
    **dict.fromkeys(("budget_suffix.csv", "budget_mid_row.csv"), 10),
    "matrix_says_once.csv": 18,
}
# What the question says, its answer, and the optimum after that.
ASKED = {
    "combined_value.csv": ("'Combined value'.*pair_value='total'", {"pair_value": "total"}, 13),
    "bonus_in_notes.csv": ("D1.*'Notes'.*beside a number", IGNORE, 10),
    "bonus_sentence.csv": ("A9.*beside a number", IGNORE, 10),
    "bundle.csv": ("D1.*'Bundle'.*beside a number", IGNORE, 10),
    "side_list_columns.csv": ("no capacity", {"columns": "weight=B,profit=C", "capacity": 7}, 13),
    "hidden_row.xlsx": ("row 8.*hidden.*4-7 without", {"rows": "4-7"}, 13),
    "percent_bonus.xlsx": ("C10.*in percent", {"pairs_are_profits": True}, 10),
    "capacity_first.txt": ("give the columns", {"columns": "profit=A,weight=B", "capacity": 7}, 10),
    "fixed_item.mps": ("duplicate lower bound definition: ignored", None, None),
    "fine_profit.csv": ("0.004 is too fine", None, None),
    "linearised.lp": ("'l1', 'l2'.*write that product in the objective", None, None),
}
PLAN = "Project,Cost,Value\nA,4,6\nB,3,4\nC,3,4\nD,2,1\n\nBudget,7\n\n"
SORTED = "{},Name,Cost,Value\n4,A,4,6\n1,B,3,4\n2,C,3,4\n3,D,2,1\n\nBudget,7\n\n"


UNNAMED = "{},Cost,Value\n1,4,6\n2,3,4\n3,3,4\n5,2,1\n\nBudget,7\n\n"
BY_POSITION = "i,j,bonus\n2,3,5\n1,4,0\n"


def with_column(cells):
    """The plan with more cells before each of its first rows, parted by |."""
    rows = PLAN.split("\n")
    rows[:5] = map(",".join, zip(cells.split("|"), rows, strict=False))
    return "\n".join(rows)


def as_json(**more):
    return json.dumps({"capacity": 7, "weights": [4, 3, 3, 2], "values": [6, 4, 4, 1]} | more)


def read(text, **arguments):
    return read_bytes(text if type(text) is bytes else text.encode(), "f", **arguments)


def reading_of(data, **answers):
    choices = Choices(**answers)
    read_draft([File("f", data)], choices)
    return choices.reading


@pytest.mark.parametrize("name", RIGHT)
def test_a_sheet_gives_its_right_answer(name):
    assert brute_force(nqea.read_instance(INPUTS / name)) == RIGHT[name]


@pytest.mark.parametrize("name", ASKED)
def test_a_sheet_gives_its_question(name):
    question, answer, optimum = ASKED[name]
    with pytest.raises(InstanceError, match=question):
        nqea.read_instance(INPUTS / name)
    if answer:
        assert brute_force(nqea.read_instance(INPUTS / name, **answer)) == optimum


@pytest.mark.parametrize("name", ["bonus_in_notes.csv", "bonus_sentence.csv", "bundle.csv"])
def test_other_answers_do_not_silence_a_name_beside_a_number(name):
    with pytest.raises(ChoiceError, match="beside a number"):
        nqea.read_instance(INPUTS / name, 7, columns="weight=B,profit=C", rows="2-5")


def test_the_last_digit_of_a_profit_survives_a_workbook():
    again = read(to_bytes(nqea.read_instance(INPUTS / "beyond_2_53.csv"), "xlsx"))
    assert again.profit_of([1]) == 2**53 + 1


def test_items_keep_their_own_numbers():
    assert nqea.read_instance(INPUTS / "numbered.csv").item_names == ("1", "2", "3", "4")
    for text in (UNNAMED.format("Proj"), as_json(ids=[1, 2, 3, 5])):
        assert (read(text).item_names, read(text).left_out) == (("1", "2", "3", "5"), ())


@pytest.mark.parametrize(
    "text",
    [
        UNNAMED.format("Qty"),
        UNNAMED.format("Number available"),
        UNNAMED.format("Staff") + "Staff,4\n",
        as_json(number_available=[1, 2, 3, 5]),
    ],
)
def test_a_quantity_or_a_second_weight_does_not_pass_for_the_items_numbers(text):
    with pytest.raises(ChoiceError, match=r"Quantities|second limit"):
        read(text)


@pytest.mark.parametrize(
    "text",
    [
        PLAN.replace("D,2,1", "D,2,1\nBonus: B with C,,5"),
        PLAN + 'Pair,Bonus,Why\n"(B, C)",5,one site\nA and D,1,\n',
        SORTED.format("N°") + "i,j,bonus\n1,2,5\n",
        "First,Second,Bonus\nB,C,5\n\n" + PLAN,
        "Project,Cost,NPV,,Pair,Extra NPV\nA,4,6,,B & C,5\nB,3,4\nC,3,4\nD,2,1\n\nBudget,7\n",
        PLAN + "Bonus,Pair\n5,B + C\n",
        PLAN + "First,Second,Combined bonus\nB,C,5\n",
        "Project,Cost,Value,With,Bonus\nA,4,6,,\nB,3,4,C,5\nC,3,4,B,5\nD,2,1,,\nBudget,7\n",
        "Rank," + SORTED.format("Proj").replace("\n4", "\n1,4").replace("\n1,B", "\n2,1,B")
        .replace("\n2,C", "\n3,2,C").replace("\n3,D", "\n4,3,D") + "i,j,bonus\n1,2,5\n",
        SORTED.format("#") + "Synergy,1,2,3,4\n1,0,5,0,0\n2,0,0,0,0\n3,0,0,0,0\n4,0,0,0,0\n",
        "ID,Cost,Value\nP4,4,6\nP1,3,4\nP2,3,4\nP3,2,1\n\nBudget,7\n\ni,j,bonus\n1,2,5\n",
        "No,Cost,Value,,No A,No B,Bonus\n4,4,6,,1,2,5\n1,3,4\n2,3,4\n3,2,1\n\nBudget,7\n",
        "Name,Cost,Value,Priority\nA,4,6,2\nB,3,4,4\nC,3,4,1\nD,2,1,3\n\nBudget,7\n\n"
        + BY_POSITION,
        with_column("SKU|1001|1002|1003|1004") + BY_POSITION,
        as_json(ids=[4, 1, 2, 3], pairs=[[1, 2, 5], [3, 4, 0]]),
        PLAN + "a,b,bonus\nB,C,5\n\nSo B and C earn 5 more together\n",
        with_column("Note||+5 with C||") + "a,b,bonus\nB,C,5\n",
    ],
)  # fmt: skip
def test_a_pair_finds_its_items(text):
    assert brute_force(read(text)) == 13


@pytest.mark.parametrize(
    ("text", "choice", "answer", "optimum"),
    [
        (PLAN.replace("D,2,1", "D,2,1\nB + C,6,13"), "rows", {"rows": "2-6"}, 13),
        (PLAN.replace("D,2,1", "D,2,1\nif both B and C,$0,5"), "rows", {"rows": "2-5"}, 10),
        (SORTED.format("No") + "\nProjects 1 and 2 together earn 5\n", "ignore_unused", IGNORE, 10),
        (
            "Project,Cost,Value,With B\nA,4,6,\nB,3,4,\nC,3,4,5\nD,2,1,\n\nBudget,7\n",
            *("ignore_unused", IGNORE, 10),
        ),
        (PLAN + "a,b,bonus\nB,C,5\n\nSo B and D earn 5 more\n", "ignore_unused", IGNORE, 13),
        (PLAN + "A with C earns 5 more\n", "ignore_unused", IGNORE, 10),
        (PLAN + "A bonus of 5 goes with C\n", "ignore_unused", IGNORE, 10),
        (PLAN + "Best selection,Profit\nA + B,10\n", "ignore_unused", IGNORE, 10),
        (PLAN + "Choice,Value\nB / C,4\n", "ignore_unused", IGNORE, 10),
        (with_column("Instead of,Saving|,|C,5|,|,"), "ignore_unused", IGNORE, 10),
        *(
            (text, "key", {"columns": "key=none"}, 13)
            for text in (
                with_column("Room|R2|R1|R4|R3") + BY_POSITION,
                as_json(number_of_staff=[2, 1, 4, 3], pairs=[[2, 3, 5], [1, 4, 0]]),
            )
        ),
        (PLAN + "Conflicts\nB + C,5\n", "ignore_unused", IGNORE, 10),
        (PLAN + "a,b,Total profit of the two\nB,C,13\n", "pair_value", {"pair_value": "bonus"}, 21),
        *(
            (f"{PLAN}{heading}B + C,13\n", "pair_value", {"pair_value": "total"}, 13)
            for heading in ("", "Combination,Value\n", "Combination,Profit together\n")
        ),
        (PLAN.replace("7", "about seven (7)"), "capacity", {"capacity": 7}, 10),
        *(
            (SORTED.format("ID") + "Bonus\n0,5,0,0\n" + "0,0,0,0\n" * 3, "key", answer, optimum)
            for answer, optimum in (({"columns": "key=ID"}, 13), ({"columns": "key=none"}, 15))
        ),
        (
            "No,Code,Name,Cost,Value\n1,4,A,4,6\n2,1,B,3,4\n3,2,C,3,4\n4,3,D,2,1\n\nBudget,7\n\n"
            "i,j,bonus\n1,2,5\n",
            *("key", {"columns": "key=Code"}, 13),
        ),
    ],
)
def test_what_can_be_read_in_two_ways_is_asked_about(text, choice, answer, optimum):
    with pytest.raises(ChoiceError) as asked:
        read(text)
    assert asked.value.choice == choice
    assert brute_force(read(text, **answer)) == optimum


@pytest.mark.parametrize(
    ("heads", "columns"),
    [
        ("Owner,Year,Note", "Ann,2025,quote from 2023|Bob,2025,3 weeks|Ann,2026,|Di,2026,near A"),
        ("Supplier,Lead days", "Acme,5|Acme,5|Zed,9|,"),
        ("Department,Staff", "Estates,2|IT,3|IT,3|Estates,2"),
        ("Grade,Months", "B,3|A,6|A,2|C,4"),
        ("Plan B", "1|0|0|1"),
        ("Note,Floor", "A 2 person tent,1|like C since 12/03/2024,2|,2|,3"),
    ],
)
def test_columns_that_describe_raise_no_question(heads, columns):
    lines = PLAN.splitlines()
    lines[:5] = map(",".join, zip(lines, [heads, *columns.split("|")], strict=False))
    assert brute_force(read("\n".join([*lines, "Value is the benefit of it over 5 years"]))) == 10


@pytest.mark.parametrize(
    "text", ["Appendix B: exercise 3\n\n" + PLAN, SORTED.format("No") + "Value in years 1 to 3\n"]
)
def test_a_lone_letter_or_number_in_a_title_names_no_item(text):
    assert brute_force(read(text)) == 10


def test_a_total_loses_no_digit_and_is_never_a_penalty():
    text = "name,cost,value\nA,1,50.1\nB,1,50.1\n\nBudget,2\n\na,b,value\nA,B,100.3\n"
    assert read(text, pair_value="total").profits[0, 1] == 0.1
    with pytest.raises(InstanceError, match=r"A and B, 99\.3, is less than their own profits"):
        read(text.replace("100", "99"), pair_value="total")


def test_a_total_that_is_given_twice_counts_once():
    text = (INPUTS / "matrix_says_once.csv").read_text().replace("5", "13")
    assert brute_force(read(text, pair_value="total", symmetric="sum")) == 13


def test_each_cell_has_its_role():
    (excerpt,) = reading_of((INPUTS / "sorted_by_number.csv").read_bytes()).excerpts()
    roles = [[role for _, role in row if role] for row in excerpt.cells]
    item, pair = ["key", "name", "weight", "profit"], ["key", "key", "pair"]
    assert roles[:4] == [["heading", "capacity"], [], ["heading"] * 4, item]
    assert roles[6:] == [item, [], ["heading"] * 3, pair, pair]
    (turned,) = reading_of((INPUTS / "budget_mid_row.csv").read_bytes()).excerpts()
    assert [row[1][1] for row in turned.cells] == ["name", "profit", "weight", "", "not used"]


def test_a_large_sheet_shows_its_edges():
    (excerpt,) = reading_of(to_bytes(nqea.generate(200), "csv")).excerpts()
    assert (excerpt.columns[0], excerpt.columns[-1], excerpt.rows[-1]) == (0, 202, 204)
    assert max(len(excerpt.rows), len(excerpt.columns)) < 20


def test_only_other_layouts_are_foreign():
    ours = [to_bytes(nqea.from_recipe("tiny"), format) for format in FORMATS]
    ours += [make() for name, (_, make) in TEMPLATES.items() if name != "pairs.csv"]
    assert not any(reading_of(data).foreign for data in ours)
    assert json.loads(ours[0])["nqea_version"] == nqea.__version__ and not read(ours[0]).left_out
    records = {"budget": 7, "items": [{"name": name, "cost": 3, "value": 4} for name in "BC"]}
    said = read(json.dumps(records | {"pairs": [["B", "C", 5]]})).reading
    assert "B and C together: weight 3 + 3 = 6, and profit 4 + 4 + 5 = 13." in said


def test_the_items_can_be_had_when_the_pairs_cannot():
    text = PLAN + "item 1,item 2,bonus\nB,Z,5\n"
    with pytest.raises(InstanceError, match="'Z' is not the name"):
        read(text)
    assert brute_force(read(text, items_only=True)) == 10


def test_a_workbook_all_in_percent_raises_no_question():
    book = load_workbook(io.BytesIO(workbook(Plan=cells(PLAN + "a,b,bonus\nB,C,5\n"))))
    for cell in book.active["C"]:
        cell.number_format = "0.0%"
    book.save(data := io.BytesIO())
    assert brute_force(read(data.getvalue())) == 13


@pytest.mark.parametrize("name", ["\t=3", "\r\n+3", " @a", "\ufeff-1", "'=3"])
def test_nothing_before_a_formula_hides_it(name):
    assert defused(name) == f"'{name}"


def side_by_side(*blocks):
    widths = [max(map(len, block)) + 1 for block in blocks]
    return [
        [
            cell
            for block, width in zip(blocks, widths, strict=True)
            for cell in ([*block, *[[]] * 20][at] + [""] * width)[:width]
        ]
        for at in range(max(map(len, blocks)))
    ]


def shuffled_plan(draw):
    """A sheet's rows with its parts in any order and place, and its bonuses by name."""
    size = draw.randint(4, 7)
    names = ["Roof", "Gym", "Pool", "Cafe", "Park", "Hall", "Lab"][:size]
    ids = [draw.choice(["{}", "P{}", "10{}"]).format] * size
    ids = [spell(at + 1) for at, spell in enumerate(ids)]
    labels = draw.choice([names, ids])
    weights, profits = ([draw.randint(1, 9) for _ in names] for _ in "wp")
    pairs = {tuple(sorted(draw.sample(range(size), 2))): draw.randint(1, 30) for _ in "abc"}
    head = [draw.choice(["ID", "Project #", "Proj", "Nr"]), "Name", "Cost", "Value"]
    items = [list(row) for row in zip(ids, names, weights, profits, strict=True)]
    matrix = [[pairs.get((i, j), "") for j in range(size)] for i in range(size)]
    blocks = [[["Budget", 12]]]
    match draw.choice(["list", "one cell", "matrix", "beside"]):
        case "list":
            rows = [[labels[i], labels[j], bonus] for (i, j), bonus in pairs.items()]
            blocks.append([["First", "Second", "Bonus"], *rows])
        case "one cell":
            rows = [[f"{labels[i]} + {labels[j]}", bonus] for (i, j), bonus in pairs.items()]
            blocks.append([["Pair", "Bonus"], *rows])
        case "matrix":
            rows = [[label, *row] for label, row in zip(labels, matrix, strict=True)]
            blocks.append([["", *labels], *draw.sample(rows, size)])
        case "beside":
            head, items = head + labels, [a + b for a, b in zip(items, matrix, strict=True)]
    blocks.append([head, *draw.sample(items, size)])
    draw.shuffle(blocks)
    if draw.random() < 0.5:
        at = draw.randrange(len(blocks) - 1)
        blocks[at : at + 2] = [side_by_side(*blocks[at : at + 2])]
    rows = [row for block in blocks for row in (*block, [])]
    own = {(name, name): each for name, *each in zip(names, weights, profits, strict=True)}
    bonuses = {tuple(sorted((names[i], names[j]))): bonus for (i, j), bonus in pairs.items()}
    width = max(map(len, rows))
    return "\n".join(
        ",".join(map(str, [*r, *[""] * (width - len(r))])) for r in rows
    ), own | bonuses


def by_name(instance):
    names, both = instance.labels, instance.pair_units().tocoo()
    own = zip(names, instance.weights.tolist(), instance.item_profits.tolist(), strict=True)
    pairs = zip(both.row, both.col, both.data, strict=True)
    bonuses = {tuple(sorted((names[i], names[j]))): bonus for i, j, bonus in pairs}
    return {(name, name): each for name, *each in own} | bonuses


@pytest.mark.slow
def test_order_and_place_give_the_same_instance_or_a_question():
    opened = 0
    for seed in range(400):
        text, meant = shuffled_plan(random.Random(seed))
        try:
            instance = read(text)
        except InstanceError:
            continue
        opened += 1
        assert (by_name(instance), instance.capacity) == (meant, 12), text
    assert opened > 330


def test_a_limit_named_after_its_column_is_in_that_columns_unit():
    text = PLAN.replace("Cost", "Gewicht (kg)").replace("Budget", "Max. Gewicht")
    assert read(text).capacity == 7


def test_a_header_may_have_a_number_at_its_side():
    with pytest.raises(ChoiceError, match="found 'Job', 'Aaa', 'Bbb'"):
        read("Job,Aaa,Bbb,,Pot,7\nA,4,6\nB,3,4\n")

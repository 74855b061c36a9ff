"""Signs of another problem are asked about, and description is not."""

import io
import json
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import load_workbook
from openpyxl.comments import Comment
from scipy.io import savemat

import nqea
from nqea import InstanceError
from nqea.files.formats.draft import ChoiceError
from nqea.files.read import read_bytes
from tests.files.test_tables import cells, workbook
from tests.strategies import brute_force

INPUTS = Path(__file__).with_name("rule_inputs")
IGNORE, K3 = {"ignore_unused": True}, {"capacity": 3}
# The arguments given at first; what the question says, and its answer; the optimum after that.
FILES = {
    "items.csv": ({"pairs": INPUTS / "pair_penalty.csv"}, "C1.*'penalty'.*another", IGNORE, 14),
    "penalty_matrix.csv": ({}, "A10.*'Penalty'.*another problem", IGNORE, 14),
    "conflicts_sheet.xlsx": ({}, "'Conflicts', cell C1.*another problem", IGNORE, 14),
    "capacity_split.csv": ({}, "C1.*'1 500'", {"capacity": 1500}, 14),
    "capacity_spaced.txt": ({}, "C1.*'1 500'", {"capacity": 1500}, 14),
    "pair_units.csv": ({}, r"C10.*'profit \(\$\)'.*'profit \(k\$\)'", None, None),
    "capacity_then_n.txt": (
        *({"columns": "profit=A,weight=B", "capacity": 8}, "'8 5'.*2-6 without it"),
        *({"rows": "2-6"}, 8),
    ),
    "comment_names_order.txt": ({}, None, {}, 14),
    "graph_n_equals_m.txt": (K3, "a graph or a list of items", {"format": "graph"}, 6),
    "quarters.csv": ({}, "C3.*from 'Q1' on", {"columns": "profit=Q4"}, 2),
    "second_limit.csv": ({}, "B2.*'Max items 2'.*several limits", IGNORE, 14),
    "volume.csv": ({}, "B2.*'Max volume 4'.*several limits", IGNORE, 14),
    "quantity.csv": ({}, "D3.*'quantity'.*Quantities make another problem", IGNORE, 14),
    "pairs_with.csv": ({}, None, {}, 22),
    **dict.fromkeys(("ours.lp", "minimize.lp", "products.opb"), ({}, None, {}, 22)),
    **dict.fromkeys(("pairs_by_number.csv", "bare_matrix.csv", "triples.json"), ({}, None, {}, 22)),
    "named_edges.csv": (K3, None, {}, 13),
    **dict.fromkeys(("graph_n_m.txt", "geometric.clq", "bare_banner.mtx"), (K3, None, {}, 6)),
}


@pytest.mark.parametrize("name", FILES)
def test_a_file_gives_its_right_answer_or_its_question(name):
    first, question, answer, optimum = FILES[name]
    if question:
        with pytest.raises(InstanceError, match=question) as asked:
            nqea.read_instance(INPUTS / name, **first)
        if answer is None:
            return
        assert [asked.value.choice] == list(answer)
        assert ("ignore_unused=True" in str(asked.value)) == (answer == IGNORE)
    instance = nqea.read_instance(INPUTS / name, **first | answer)
    assert brute_force(instance) == optimum
    assert instance.left_out or answer != IGNORE


NAMES = ["Tent", "Poles", "Stove", "Lamp", "Map"]
WEIGHTS, PROFITS = [5, 2, 3, 4, 1], [4, 1, 2, 9, 3]
PAIRS = [(0, 1, 14), (1, 2, 8), (3, 4, 2)]
BY_NAME = "".join(f"{NAMES[i]},{NAMES[j]},{value}\n" for i, j, value in PAIRS)
BLOCK = "0,14,0,0,0\n0,0,8,0,0\n0,0,0,0,0\n0,0,0,0,2\n0,0,0,0,0\n"


def table(head="", column="", above="", below=""):
    """The trip, perhaps with one more column, whose cells are parted by |."""
    rows = zip(["name", *NAMES], ["weight", *WEIGHTS], ["profit", *PROFITS], strict=True)
    more = [f",{cell}" for cell in (head, *column.split("|"))] if head else [""] * 6
    body = "".join(f"{n},{w},{p}{cell}\n" for (n, w, p), cell in zip(rows, more, strict=True))
    return f"Capacity,8\n{above}\n{body}\n{below}"


def as_json(**more):
    return json.dumps({"capacity": 8, "names": NAMES, "weights": WEIGHTS, "values": PROFITS} | more)


def read(content, **arguments):
    return read_bytes(content if type(content) is bytes else content.encode(), "f", **arguments)


PLAIN = "5 8\n4 5\n1 2\n2 3\n9 4\n3 1\n"
OTHER_PROBLEMS = {
    "a limit in a comment": "# choose no more than 2 of the items\n" + PLAIN,
    "a limit in a last comment": PLAIN + "# weights as above; volume limit 4\n",
    "a limit after the numbers": PLAIN.replace("5 8", "5 8 # max items: 2"),
    "a required item in a comment": "# item 3 is mandatory\n" + PLAIN,
    "a remark with a condition": table("comment", "only together with Poles||||"),
    "what is left of something else": table(above="Staff left,4\n"),
    "a number to choose": as_json(k=2),
    "several knapsacks": as_json(num_knapsacks=2),
    "an equality": as_json(constraint="=="),
    "an equality in words": as_json(constraint_type="equality"),
    "two groups": as_json(one_of=[[0, 1], [3, 4]]),
    "a number in the capacity's block, in any words": table(above="Enintään,2\n"),
    "a number that names a column": "Tilavuus,4\n\n" + table("tilavuus (l)", "1|1|2|5|1"),
    "a limit below": table(below="Max items,2\n"),
    "a limit in a footnote": table(below="Take at most two of these\n"),
    "a limit in a header": table("volume (max 4)", "1|1|2|5|1"),
    "a limit in a column": table("max volume", "4||||"),
    "a budget beside the capacity": table("hours", "1|1|2|5|1", above="Budget,4\n"),
    "limits side by side": "Capacity,Staff\n8,3\n" + table().partition("\n")[2],
    "names in a column, in any words": table("vaatii", "Poles||Lamp; Map||"),
    "a remark that ties two items": table("notes", "only if Poles are packed||||"),
    "a required item": table("Pflicht", "ja|nein|nein|nein|nein"),
    "a required item by name": table(below="Must take,Tent\n"),
    "an item that is out of stock": table("available", "yes|yes|yes|no|yes"),
    "quantities": table("数量", "1|1|1|2|1"),
    "pairs under an unknown word": table(below="a,b,sakko\nLamp,Map,6\n"),
    "pairs under a cost": table(below="item 1,item 2,cost\nLamp,Map,6\n"),
    "lost profit": table(below="item 1,item 2,profit lost\nLamp,Map,6\n"),
    "negative penalties under a title": table(below="Penalties\nLamp,Map,-6\n"),
    "pairs with no number": table(below="Never together\nLamp,Map\n"),
    "a limit as large as the capacity": table("volume", "1|1|2|5|1", above="Max volume: 8\n"),
    "another year's budget": table(below="Budget year 2,4\n"),
    "a limit that looks like a year": table(above="Calories,2000\n"),
    "a limit on what is selected": table(below="Limit on selected items,2\n"),
    "a sentence with a column and a number": table(
        "tilavuus", "1|1|2|5|1", below="Tilavuus saa olla korkeintaan 4\n"
    ),
    "one from each group": table("group", "A|B|A|B|A", below="Pick one item from each group\n"),
    "items without end": table(below="Each item can be taken any number of times\n"),
    "a limit after a thousand keys": as_json(**{f"note {n}": "" for n in range(1000)}, limits=[2]),
    "items in parts": table(below="Goods may be split\n"),
    "a minimization": as_json(sense="minimize"),
    "one name among denials": table("vaatii", "Poles|ei|ei|ei|ei"),
    "other items' ids": table("id,vaatii", "1,2|2,|3,|4,3|5,"),
    "less profit": table(below="item 1,item 2,profit reduction\nLamp,Map,6\n"),
    "a negative synergy": table(below="Negative synergies\nLamp,Map,6\n"),
    "a bonus in percent": table(below="item 1,item 2,bonus (%)\nLamp,Map,6\n"),
    "weight that a pair saves": table(below="item 1,item 2,weight saved\nLamp,Map,6\n"),
    "penalties beside the items": table(",a,b,penalty", ",Lamp,Map,6|,,,|,,,|,,,|,,,"),
    "conflicts by number": as_json(conflicts=[[3, 4]]),
    "penalties as triples": as_json(penalties=[[3, 4, 6]]),
    "a matrix of penalties": as_json(penalty_matrix=np.eye(5, k=1).tolist()),
    "required names": as_json(keep=["Tent"]),
    "alternatives": table("Variante", "A|B|A|B|A"),
    "what is in stock": table("boxes in stock", "1|1|1|2|1"),
    "a limit in other words": table(below="Il consiglio finanzia non più di due progetti\n"),
    "a need in a remark": table("Observaciones", "necesita la Lamp||||"),
    "money that is gone": table(above="Already spent,3\n"),
    "a title in a column's unit": table("m3", "1|1|2|5|1", below="Van 2 takes 4 m3\n"),
    "a rule for each group": table("zon", "A|B|A|B|A", below="Varje zon får minst ett\n"),
    "a remark that commits": table("Notes", "Signed and has to be in the plan||||"),
    "a capacity for each of two": table(above="# We have 2 vans and the capacity is per van.\n"),
    "mehrere Rucksäcke": table(above="Kapazität je Wagen bei 3 Wagen\n"),
    "a nested limit": as_json(volume=[1, 1, 2, 5, 1], rules={"volume": 4}),
}
CLEAN = {
    "comments that describe": (
        "# max knapsack example 3, no conflicts\n# weights up to 10\n# limit: 8\n" + PLAIN,
        14,
    ),
    "a comment with our own rules": ("# max 0/1 knapsack, each at most 1 time\n" + PLAIN, 14),
    "what is left of the capacity": (table(above="Weight left,1\nSpace remaining,1\n"), 14),
    "keys that state our problem": (as_json(num_knapsacks=1, constraint="<=", by="exact", k=5), 14),
    "another program's version": (as_json(version=2), 14),
    "an average": (table(below="Average,3,3.8\n"), 14),
    "a total and a median": (table(below="Total,15,19\nMedian,3,3\n"), 14),
    "ids": (table("id", "11|12|13|14|15"), 14),
    "years": (table("year", "2020|2021|2020|2022|2024", above="Year,2024\n"), 14),
    "comments": (table("comment", "must be dry|goes well with Tent|||"), 14),
    "priorities": (table("priority", "must have|could have|could have|must have|won't have"), 14),
    "a name in passing": (table("comment", "The Map is required reading||||Tent always leaks"), 14),
    "the rules of our own problem": (table(below="Only one of each item, at most 8 kg\n"), 14),
    "a group in a title": (table("group", "A|B|A|B|A", below="Handed in by group 3 of us\n"), 14),
    "another problem, denied": (table(below="No item can be taken multiple times\n"), 14),
    "a scale": (table("risk", "1|1|2|5|1", below="Risk is scored out of 5\n"), 14),
    "a capacity in more words": (table().replace("Capacity", "Presupuesto disponible"), 14),
    "a price and a benefit": (table().replace("weight,profit", "Price,Habitat benefit"), 14),
    "a capacity in other words": (table().replace("Capacity", "Backpack capacity"), 14),
    "a limit that names the weights": (
        table().replace("weight,profit", "Timmar,Nytta").replace("Capacity", "Tillgängliga timmar"),
        14,
    ),
    "a Solver's constraint": (
        table(below=",Used,,Budget\nSpend,7,<=,8\n").partition("\n")[2],
        14,
    ),
    "a limit in the unit of an unknown column": (
        table().replace("weight", "Ala (ha)").replace("Capacity", "Max (ha)"),
        14,
    ),
    "a need that is no item": (table("Bemerkung", "braucht Farbe||||"), 14),
    "a remark about care": (table("Notes", "has to be in a dry place||||"), 14),
    "one knapsack": (table(above="# We have 1 van and the capacity is per van.\n"), 14),
    "a stock number": (table("stock code", "11|12|13|14|15"), 14),
    "story points": (table().replace("weight,profit", "Story points,Business value"), 14),
    "pairs beside the items": (
        table(",a,b,bonus", ",Tent,Poles,14|,Poles,Stove,8|,Lamp,Map,2|,,,|,,,"),
        22,
    ),
    "the matrix of three items": (
        json.dumps({"capacity": 7, "weights": [5, 2, 3], "Q": [[4, 14, 0], [0, 1, 8], [0, 0, 2]]}),
        19,
    ),
    "a denial": (table("comment", "not mandatory||||"), 14),
    "minutes": (table("lead time (min)", "5|5|5|5|5", below="Printed at 10:30\n"), 14),
    "one of each": (table("quantity", "1|1|1|1|1"), 14),
    "hours required": (table("hours required", "3|4|1|2|2"), 14),
    "a Solver's sums": (
        table("take", "0|0|1|1|1", below="Weight used,8\nMax profit,14\nRemaining capacity,0\n"),
        14,
    ),
    "a column's sum": (table("volume", "1|1|2|5|1", below="Total volume,10\n"), 14),
    "the number of items": (table(above="Kohteita,5\n"), 14),
    "pairs with no header": (table(below=BY_NAME), 22),
    "pairs under a gain in other words": (
        table(below="Teil A,Teil B,Zusatznutzen\n" + BY_NAME),
        22,
    ),
    "pairs with remarks": (table(below="a,b,cost saved,why\n" + BY_NAME), 22),
    "a capacity after the pairs": (table(below=BY_NAME + "\nCapacity,8\n").partition("\n")[2], 22),
    "pairs by id": (table("id", "a|b|c|d|e", below="from,to,bonus\na,b,14\nb,c,8\nd,e,2\n"), 22),
    "pairs counted from 1": (table(below="i,j,profit\n1,2,14\n2,3,8\n4,5,2\n"), 22),
    "a matrix under a title": (table(below="Synergies\n" + BLOCK), 22),
    "a matrix under labelled lines": (
        "capacity: 8\nweights: 5 2 3 4 1\nprofits: 4 1 2 9 3\n\n" + BLOCK.replace(",", " "),
        22,
    ),
    "records of pairs": (
        as_json(edges=[{"source": NAMES[i], "target": NAMES[j], "weight": v} for i, j, v in PAIRS]),
        22,
    ),
    "numbers with a point": (as_json(pairs=np.array(PAIRS, float).tolist()), 22),
    "JSON with description": (as_json(year=[2020] * 5, seed=7, meta={"n": 5, "density": 0.3}), 14),
}


@pytest.mark.parametrize("text", OTHER_PROBLEMS.values(), ids=OTHER_PROBLEMS)
def test_another_problem_is_asked_about_and_then_left_out(text):
    with pytest.raises(ChoiceError) as asked:
        read(text)
    assert asked.value.choice == "ignore_unused"
    instance = read(text, ignore_unused=True)
    assert (brute_force(instance), instance.pair_units().nnz) == (14, 0)
    assert instance.left_out[0] in str(asked.value)


@pytest.mark.parametrize(("text", "optimum"), CLEAN.values(), ids=CLEAN)
def test_a_clean_file_raises_no_question(text, optimum):
    assert brute_force(read(text)) == optimum


def test_an_average_that_is_none_is_asked_about():
    with pytest.raises(ChoiceError, match="'Average' may sum up"):
        read(table(below="Average,3,7\n"))


def test_a_graph_is_asked_about_for_conflicts_but_not_for_its_statistics():
    graph = "p edge 4 3\ne 1 2\ne 2 3\ne 3 4\n"
    assert not read("c Max degree: 2\nc maximum clique size 2\n" + graph, capacity=3).left_out
    with pytest.raises(ChoiceError, match=r"'conflict graph'.*another problem"):
        read("c conflict graph\n" + graph, capacity=3)


def test_a_sheet_of_pairs_is_judged_by_its_name_too():
    def book(title, rows):
        return workbook(Items=cells(table()), **{title: cells(rows)})

    assert brute_force(read(book("Sheet2", BLOCK))) == 22
    unknown = book("Yhdessä", "item 1,item 2,value\n" + BY_NAME)
    with pytest.raises(
        ChoiceError, match=r"'Yhdessä' as a word for a gain.*pairs_are_profits=True"
    ):
        read(unknown)
    assert brute_force(read(unknown, pairs_are_profits=True)) == 22


def test_a_known_penalty_is_never_a_profit_and_other_pairs_stay():
    text = table(below=f"a,b,bonus\n{BY_NAME}\na,b,penalty\nTent,Map,6\n")
    with pytest.raises(ChoiceError, match="'penalty'"):
        read(text, pairs_are_profits=True)
    assert read(text, ignore_unused=True).pair_units().nnz == 3


def test_pairs_of_two_kinds_are_asked_about():
    with pytest.raises(ChoiceError, match="'type' is not used"):
        read(table(below="a,b,value,type\nTent,Poles,14,bonus\nLamp,Map,2,sakko\n"))


def test_a_missing_capacity_points_to_the_line_that_may_hold_it():
    with pytest.raises(ChoiceError, match=r"no capacity.*B1.*'Enimmäispaino max 8'"):
        read(table().replace("Capacity", "Enimmäispaino max"))


def test_a_number_in_another_unit_is_not_accepted_as_the_capacity():
    text = table().replace("Capacity", "Time available (h)").replace("weight", "weight (min)")
    with pytest.raises(ChoiceError, match=r"'Time available \(h\) 8' is not used"):
        read(text, capacity=8)


def test_the_last_word_of_a_label_is_no_unit():
    text = table().replace("Capacity", "Funds available").replace("weight", "cost (€)")
    assert read(text).capacity == 8


def test_a_list_of_edges_has_one_limit_too():
    with pytest.raises(ChoiceError, match=r"'Budget' in cell B2.*second limit"):
        read("Capacity,3\nBudget,2\nsource,target,weight\na,b,6\nb,c,4\nc,d,1\n")


def test_columns_accept_other_columns_and_nothing_else():
    columns = "weight=weight,profit=profit"
    assert "'quantity'" in read(table("quantity", "1|1|1|2|1"), columns=columns).left_out[0]
    with pytest.raises(ChoiceError, match="Max items"):
        read(table(above="Max items,2\n"), columns=columns)
    with pytest.raises(ChoiceError, match=r"give the columns\. That leaves out 'quantity'"):
        read(table("quantity", "1|1|1|2|1").replace("weight", "Last"))


@pytest.mark.parametrize(
    ("text", "optimum"),
    [
        ("Ash Birch 6\nBirch Cedar 4\nAsh Cedar 3\nCedar Elm 5\n", 13),
        ("Ash Birch {'weight': 6}\nBirch Cedar {'weight': 4.5}\nAsh Cedar {'weight': 3}\n", 13.5),
        ("Ash Birch {}\nBirch Cedar {}\nAsh Cedar {}\nCedar Elm {}\n", 6),
        ("Source,Target,Type,Id,Label,Weight\n1,2,Undirected,0,,6\n2,3,Undirected,1,,4\n", 10),
        ("source,target,weight\na,b,6\nb,a,6\nb,c,4\nc,b,4\n", 10),
        ("weight,target,source\n6,a,b\n4,b,c\n", 10),
        ("4 4\n1 2 6\n2 3 4\n1 3 3\n3 4 5\n", 13),
    ],
)
def test_lists_of_edges(text, optimum):
    assert brute_force(read(text, capacity=3)) == optimum


def test_weights_in_a_dimacs_graph_are_asked_about():
    with pytest.raises(ChoiceError, match="Line 2: the weights, as in 'n 1 7'"):
        read("p edge 2 1\nn 1 7\ne 1 2\n", capacity=2)


def test_binary_formats_are_named_with_a_way_to_bring_them_in():
    np.savez(npz := io.BytesIO(), weights=WEIGHTS)
    savemat(mat := io.BytesIO(), {"weights": WEIGHTS})
    for data, message in (
        (npz.getvalue(), r"\.npz.*numpy\.load.*nqea\.Instance"),
        (mat.getvalue(), r"\.mat.*loadmat.*nqea\.Instance"),
        (b"19\nc graph\np edge 4 4\n\0\x80\xc0\x20", "binary DIMACS.*bin2asc"),
    ):
        with pytest.raises(InstanceError, match=message):
            read(data)


@st.composite
def written_instances(draw):
    """A file in one of the ways that raise questions, what its author knows, and its instance."""
    size, numbers = draw(st.integers(3, 7)), st.integers(1, 9)
    weights, profits = (draw(st.lists(numbers, min_size=size, max_size=size)) for _ in "wp")
    capacity, matrix = draw(st.integers(2, 12) | st.integers(1000, 1999)), np.diag(profits)
    items, first = list(zip(profits, weights, strict=True)), draw(st.integers(0, 1))
    known = {"capacity": capacity, "count_from": first, "ignore_unused": True}
    known |= {"columns": "profit=A,weight=B", "format": "table", "rows": f"2-{size + 1}"}
    if draw(st.booleans()):  # numbers alone, under their count and the capacity in either order
        start = draw(st.permutations([size, capacity]))
        mark = draw(st.sampled_from(" ,;\t"))
        lines = [mark.join(map(str, row)) for row in (start, *items)]
        # With n first and spaces between, this is the format "knapsack".
        known["format"] = "knapsack" if start[0] == size and mark in " \t" else "table"
        return "\n".join(lines), known, nqea.Instance(matrix, weights, capacity)
    lines = [
        draw(st.sampled_from(["profit,weight", "Hyöty,Taakka"])),
        *(f"{p},{w}" for p, w in items),
    ]
    lines += ["", f"Capacity,{capacity:,}", *draw(st.sampled_from([[], ["Max items,2"]]))]
    head = draw(st.sampled_from(["bonus", "penalty", "sakko"]))
    lines += ["", f"i,j,{head}"]
    ends = st.tuples(st.integers(0, size - 1), st.integers(0, size - 1))
    for i, j in draw(st.sets(ends.filter(lambda pair: pair[0] < pair[1]), min_size=1, max_size=4)):
        lines.append(f"{i + first},{j + first},{(value := draw(numbers))}")
        matrix[i, j] = value * (head == "bonus")
    return "\n".join(lines), known, nqea.Instance(matrix, weights, capacity)


@settings(max_examples=150)
@given(written_instances())
@pytest.mark.slow
def test_following_the_advice_never_gives_a_wrong_instance(case):
    text, known, meant = case
    answers = {}
    while True:
        try:
            instance = read(text, **answers)
            break
        except ChoiceError as error:
            assert error.choice not in answers, error
            # Numbers alone may be a graph in every respect. The question then names the way out.
            choice = "format" if "give the format 'table'" in str(error) else error.choice
            answers[choice] = known[choice]
    assert instance.fingerprint == meant.fingerprint, answers


@pytest.mark.parametrize("line", ["Max weight per item,4", "Max items,3", "Min weight,4"])
def test_another_limit_is_not_taken_for_a_missing_capacity(line):
    with pytest.raises(ChoiceError, match="We found no capacity"):
        read(table().replace("Capacity,8", line))


def test_a_count_of_what_the_weight_is_for_is_a_quantity():
    text = table("Cajas", "1|1|1|2|1").replace("weight,profit", "Peso por caja,Beneficio por caja")
    with pytest.raises(ChoiceError, match="Quantities"):
        read(text)


def test_a_comment_on_a_cell_is_a_remark_like_any_other():
    def commented(text):
        book = load_workbook(io.BytesIO(workbook(Items=cells(table()))))
        book.active["A4"].comment = Comment(text, "Ann")
        book.save(data := io.BytesIO())
        return read(data.getvalue())

    assert commented("Leaks").left_out == ("The comment on cell A4, 'Leaks', is not used.",)
    for text in ("This is mandatory.", "Only if Poles are packed", "Take at most 2 items"):
        with pytest.raises(ChoiceError, match="comment on cell A4"):
            commented(text)


def test_limits_that_stand_apart_are_not_shown_as_one_number():
    content = "name,weight,profit,volume\nTent,5,6,30\nStove,7,4,10\ncapacity,10,,35\n"
    with pytest.raises(ChoiceError, match=r"'10', '35'\. If only one is the limit on the weights"):
        read(content)
    left_out = " ".join(read(content, capacity=10, **IGNORE).left_out)
    assert "The capacity that was given takes the place of cell B4" in left_out
    assert "'35' is not used" in left_out

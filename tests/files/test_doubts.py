"""Rows that are no items, units, and shapes of JSON: each is read rightly or asked about."""

import json

import numpy as np
import pandas as pd
import pytest

from nqea import Instance, InstanceError
from nqea.files.formats.draft import ChoiceError
from nqea.files.read import read_bytes

NAMES = ["Kiln", "Lathe", "Press", "Drill", "Saw"]
WEIGHTS, PROFITS = [12, 7, 11, 3, 9], [31, 17, 26, 9, 22]
ITEMS = list(zip(NAMES, WEIGHTS, PROFITS, strict=True))
RECORDS = [{"name": name, "weight": weight, "value": value} for name, weight, value in ITEMS]
HEADER = "item,weight,value\n"
TRIANGLE = "31 17 26 9 22\n0 0 0 0\n0 0 0\n0 0\n0\n"


def lines(pattern="{},{},{}", items=ITEMS):
    return "".join(pattern.format(*item) + "\n" for item in items)


def read(content, **choices):
    text = content if isinstance(content, str) else json.dumps(content)
    return read_bytes(text.encode(), "items", **choices)


def numbers(instance):
    return instance.weights.tolist(), instance.item_profits.tolist(), instance.capacity


FIRST, REST = lines(items=ITEMS[:2]), lines(items=ITEMS[2:])


@pytest.mark.parametrize(
    ("body", "rows"),
    [
        (lines() + "Mittelwert,8.4,21\n", "2-6"),
        (lines() + "Max,12,31\nMin,3,9\n", "2-6"),
        ("All,42,105\n" + lines(), "3-7"),
        (f"{FIRST}Shop,19,48\n{REST}Yard,23,57\nBoth,42,105\n", "2-3,5-7"),
        (f"Shop,19,48\n{FIRST}Yard,23,57\n{REST}", "3-4,6-8"),
    ],
)
def test_a_row_that_sums_up_others_is_asked_about_under_any_name(body, rows):
    with pytest.raises(ChoiceError, match=f"{rows} without it"):
        read(HEADER + body, capacity=23)
    assert numbers(read(HEADER + body, capacity=23, rows=rows)) == (WEIGHTS, PROFITS, 23)


@pytest.mark.parametrize(
    "body",
    [
        "a,1,2\nb,2,3\nc,3,5\nd,5,8\ne,8,13\n",
        "a,2,2\nb,2,2\nc,2,2\nd,2,2\ne,2,2\n",
        lines().replace("Saw", "Max"),
    ],
)
def test_items_that_only_resemble_such_rows_raise_no_question(body):
    assert read(HEADER + body, capacity=5).size == 5


def test_a_repeated_header_is_not_taken_for_a_list_of_pairs():
    text = HEADER + FIRST + HEADER + REST
    with pytest.raises(ChoiceError, match="Line 4: the header is here again"):
        read(text, capacity=23)
    assert numbers(read(text, capacity=23, rows="2-")) == (WEIGHTS, PROFITS, 23)


@pytest.mark.parametrize(
    "content",
    [
        "Capacity in kg,23\n" + HEADER + lines("{},{} kg,{}") + "Total,42 kg,105\n",
        "Budget,23k\nitem,cost,value\n" + lines("{},{}k,{}"),
        "Budget (USD),23\nitem,cost,value\n" + lines("{},${},{}"),
        {"version": "1.0", "problem": {"capacity": 23, "weights": WEIGHTS, "values": PROFITS}},
        {"knapsack": {"capacity_kg": 23}, "items": RECORDS},
        {"capacity": 23, "items": [*RECORDS, {"name": "Total", "weight": 42, "value": 105}]},
        {
            "capacity": 23,
            "weights": {name: weight for name, weight, _ in ITEMS},
            "values": {name: value for name, _, value in sorted(ITEMS)},
        },
        "5 23 # n C\n" + lines("{2} {1} # {0}"),
        f"# from the course\nshop\n5\n{TRIANGLE}\n0\n23\n12 7 11 3 9\n",
        f"# from the course\nshop\n5\n1\n{TRIANGLE}12 7 11 3 9\n23\n",
        "# from the course\nshop\nn 5\nc 23\n" + lines("1,{2},{1},0"),
    ],
)
def test_ordinary_files_are_read_without_a_question(content):
    assert numbers(read(content)) == (WEIGHTS, PROFITS, 23)


@pytest.mark.parametrize(
    "content",
    [
        "Budget,€21\nitem,cost,value\n" + lines("{},${},{}"),
        "Capacity,30 lb\n" + HEADER + lines("{},{} kg,{}"),
        "capacity_lb,30\nitem,weight,unit,value\n" + lines("{},{},kg,{}"),
        {"capacity": 30, "capacity_unit": "lb", "weight_unit": "kg", "items": RECORDS},
        {"capacity_lb": 30, "weight_kg": WEIGHTS, "values": PROFITS},
    ],
)
def test_a_capacity_in_another_unit_is_asked_for(content):
    with pytest.raises(ChoiceError, match="in the weights' unit"):
        read(content)
    assert numbers(read(content, capacity=23)) == (WEIGHTS, PROFITS, 23)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("item,weight,unit,value\na,1.2,kg,3\nb,700,g,4\n", "B3.* in 'g', but .* 'kg'"),
        (HEADER + "a,1.2 kg,3\nb,700 g,4\n", "B3.* in 'g', but .* 'kg'"),
        ("item,cost,value\na,$5,3\nb,¥700,4\n", "expected one unit"),
        ({"values": PROFITS, "weights": [WEIGHTS] * 2}, "2 lists of .weights."),
        ({"values": {"a": 1, "b": 2}, "weights": {"a": 1}}, "'b' is in only one"),
        ("capacity = 23;\nweight = [12,7];\nprofit = [3,4];\n", "fits none of the formats"),
    ],
)
def test_a_refusal_names_the_true_cause(content, message):
    with pytest.raises(InstanceError, match=message):
        read(content, capacity=23)


def test_pandas_inputs_are_not_taken_by_position_in_silence():
    frame, weights = pd.DataFrame(np.diag(PROFITS), NAMES, NAMES), pd.Series(WEIGHTS, NAMES)
    assert Instance(frame, weights.rename(str.lower), 23).weights.tolist() == WEIGHTS
    with pytest.raises(InstanceError, match="labels of the weights do not match"):
        Instance(frame, weights.rename(str.lower).sort_index(), 23)
    shuffled = Instance(np.diag(PROFITS), pd.Series(WEIGHTS).sort_values(), 23)
    assert "The profits have no labels" in shuffled.notes[0]

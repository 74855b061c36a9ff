"""Someone who knows what a sheet means brings it to its optimum with the step's controls."""

from pathlib import Path

import pandas as pd
import pytest
import streamlit as st
from streamlit.runtime.uploaded_file_manager import DeletedFile
from streamlit.testing.v1 import AppTest

import nqea
from nqea.files.read import File
from nqea.files.samples import sample
from nqea.files.tables.templates import TEMPLATES
from nqea.files.write import FORMATS, to_bytes
from nqea.instances.limits import LIMITS
from nqea.ui.compare.instance_set import InstanceSet
from nqea.ui.picker.file_reading import FileReading
from nqea.ui.picker.uploads import uploader
from nqea.ui.shell import WAITING

FILES = Path(__file__).parents[1] / "files"
# The optimum is 10, or 13 if B and C earn 5 more together.
PLAN = "Project,Cost,Value\nA,4,6\nB,3,4\nC,3,4\nD,2,1\n\nBudget,7\n"
MATRIX = ",A,B,C,D\nA,,0,0,0\nB,0,,5,0\nC,0,5,,0\nD,0,0,0,\n"
SCRIPT = """
import streamlit as st
from nqea.ui.compare.file_set import file_set
from nqea.ui.compare.instance_set import InstanceSet
from nqea.ui.picker.step import step
from nqea.ui.picker.upload_panel import upload_panel
from nqea.ui.widgets import drawing
with drawing("Compare"):
    if not step("Compare"):
        upload_panel(False)
        file_set(st.session_state.setdefault("set", InstanceSet()))
"""


class Tab:
    def __init__(self, *texts, box="Instance file"):
        self.page = AppTest.from_string(SCRIPT, default_timeout=300).run()
        self.upload(box, *texts)

    def upload(self, box, *texts):
        files = [(f"{at}.csv", text.encode(), "text/csv") for at, text in enumerate(texts)]
        self.do(box, files if len(files) > 1 else files[0])

    def all(self, label):
        kinds = [
            "button",
            "checkbox",
            "file_uploader",
            "number_input",
            "radio",
            "selectbox",
            "text_input",
        ]
        found = (each for kind in kinds for each in getattr(self.page, kind))
        return [each for each in found if each.label.startswith(label)]

    def do(self, label, value=True):
        self.all(label)[0].set_value(value).run()
        assert not self.page.exception

    def point(self, kind, **ranges):
        for label, cells in ranges.items():
            self.all(label)[0].set_value(cells)
        self.do(f"Replace the {kind}")

    @property
    def ready(self):
        return not self.all("Use this reading")[0].disabled

    @property
    def instance(self):
        return self.page.session_state["workspace"].instance

    def optimum(self):
        assert self.instance is sample("table-v-200")
        self.do("Use this reading")
        return nqea.solve_exact(self.instance).profit


def read(text):
    reading = FileReading(File("plan.csv", text.encode()), lambda *_: None)
    reading.read()
    return reading


def pairs(*rows):
    return pd.DataFrame(rows, columns=["one", "other", "number"])


def test_our_own_files_need_no_look():
    made = [to_bytes(sample("tiny"), format) for format in FORMATS]
    for data in made + [make() for name, (_, make) in TEMPLATES.items() if name != "pairs.csv"]:
        reading = FileReading(File("mine", data), lambda *_: None)
        reading.read()
        assert not reading.needs_a_look


def test_one_press_accepts_a_right_reading():
    assert Tab(PLAN).optimum() == 10


def test_a_symmetric_matrix_is_a_choice_between_two_sums():
    tab = Tab(f"{PLAN}\n{MATRIX}")
    once, both = tab.all("The file gives each pair twice")[0].proto.captions
    assert ("13" in once, "18" in both, tab.ready) == (True, True, False)
    tab.do("The file gives each pair twice", "once")
    assert tab.optimum() == 13


def old(name, *change):
    text = next(FILES.glob(f"*inputs/{name}")).read_text()
    return text.replace(*change) if change else text


@pytest.mark.parametrize(
    ("text", "steps", "optimum"),
    [
        (PLAN + "\nProject 1,Project 2,Combined value\nB,C,13", [("What is a pair", "total")], 13),
        (PLAN + "\nProject 1,Project 2,Bonus\nB,Z,5", [("Read only the items", True)], 10),
        (
            old("solver_totals.csv", "Weight,Value", "Last,Nutzen"),
            [("Weight column", "column B"), ("Profit column", "column C"), ("Take rows", True)],
            74,
        ),
        (old("soutif_type_1.txt"), [("The weights may be", "at-most")], 92),
        (old("pairs_by_number.csv", "0,1,14\n", ""), [("The pairs call", 0)], 16),
        (PLAN.replace("C,", "Subtotal,7,10\nSouth,,\nC,"), [("Take rows", True)], 10),
        (old("capacity_split.csv"), [("Capacity for", 1500)], 14),
        (old("graph_n_equals_m.txt"), [("Read the file as", "graph"), ("Capacity for", 3)], 6),
        (
            "7\n6 4\n4 3\n4 3\n1 2\n",
            [
                ("Weight column", "column B"),
                ("Profit column", "column A"),
                ("Rows of items", "2-5"),
                ("Capacity for", 7),
            ],
            10,
        ),
    ],
    ids=range(9),
)
def test_each_question_has_its_control(text, steps, optimum):
    tab = Tab(text)
    assert not tab.ready
    for step in steps:
        tab.do(*step)
    assert tab.optimum() == optimum


def test_what_is_left_out_is_said_and_may_be_put_to_use():
    tab = Tab(old("penalty_matrix.csv", "Penalty", "Yhdessä"))
    assert "Yhdessä" in tab.page.warning[0].value
    tab.do("These pairs are profits")
    assert tab.optimum() == 20


def test_a_second_file_that_cannot_be_read_can_be_dropped():
    tab = Tab(PLAN)
    tab.upload("A list of pairs", to_bytes(sample("tiny"), "json").decode())
    assert not tab.ready
    tab.do("Drop")
    assert tab.optimum() == 10


def test_an_item_that_makes_no_instance_can_be_removed():
    reading = read("Capacity,1\n\nname,weight,profit\nTower,5,1e12\nA,1,0.001\nB,1,0.004\n")
    reading.edit("items", reading.lists.tables["items"][1:])
    assert reading.instance.profit_of([1]) == 0.004


def test_any_layout_can_be_pointed_at():
    tab = Tab("North,,,,South\nA,4 h,6,,C,3 h,4\nB,3 h,4,,D,2 h,1\n\nc,b,\n-,-,a\n13,x,b\nx,13,c\n")
    tab.point("items", Names="A2:A3, E2:E3", Weights="b2:b3,f2:f3", Own="C2:C3,G2:G3")
    tab.point("pairs", First="C6:C8", Second="A5:B5", Numbers="A6:B7")
    assert "3, 2 and 4 cells" in tab.page.error[0].value.replace("\\", "")
    tab.point("pairs", Numbers="A6:B8")
    tab.do("Capacity for", 7)
    assert not tab.ready
    tab.do("What is a pair", "total")
    assert tab.optimum() == 13


@pytest.mark.parametrize(
    ("row", "message"),
    [
        (("B", "C", "-6"), "'B' with 'C' is '-6'"),
        (("B", None, "1"), "Pair 2 in the list needs two items"),
        (("B", "A", "1"), "'A' with 'B' is among the pairs twice"),
    ],
)
def test_a_bad_pair_is_named(row, message):
    reading = read(PLAN)
    reading.edit("pairs", pairs(("A", "B", "2,5"), row))
    assert reading.instance is None
    assert message in str(reading.error)


def test_edits_outlive_another_reading_and_a_removed_item_takes_its_pairs():
    reading = read(PLAN)
    reading.edit("pairs", pairs(("B", "C", "5"), ("A", "D", "9")))
    reading.answer("rows", "2-4")
    reading.read()
    assert reading.instance.profit_of(range(3)) == 19
    assert "The pairs of 'D' are not used." in reading.instance.left_out
    reading.undo("pairs")
    reading.read()
    assert reading.instance.profit_of(range(3)) == 14


def pointed(text, kind, *ranges):
    reading = read(text)
    reading.lists.point(kind, reading.choices.reading.sheets[0], ranges, None)
    reading.read()
    return reading


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("A,B,5\nB,A,5\nC,D,3", "'A' with 'B' is among the pairs twice"),
        ("A,B,5\n,C,5\nC,D,3", "Pair 2 in the list needs two items"),
        ("A,B,5\nB,b,5\nC,D,3", "Pair 2 in the list needs two items"),
    ],
)
def test_no_pair_that_is_pointed_at_is_doubled_or_dropped_unasked(rows, message):
    reading = pointed(f"{PLAN}\n{rows}", "pairs", "A9:A11", "B9:B11", "C9:C11")
    assert message in str(reading.error)


def test_pairs_in_one_cell_are_split_and_cells_without_pairs_replace_nothing():
    reading = pointed(f"{PLAN}\nB & C,,5\nA,D,1", "pairs", "A9", "", "C9")
    sheet = reading.choices.reading.sheets[0]
    for kind, *ranges in (("pairs", "A10", "", "C10"), ("items", "Z1:Z3", "B2:B4", "")):
        with pytest.raises(nqea.InstanceError, match="These cells hold no"):
            reading.lists.point(kind, sheet, ranges, None)
    assert reading.lists.tables["pairs"].values.tolist() == [["B", "C", "5"]]
    assert reading.lists.edited == {"pairs"}


def test_a_number_with_a_unit_keeps_its_decimal_mark():
    text = "A;1.200 kg;6\nB;2,5 kg;4\n"
    weights = pointed(text, "items", "A1:A2", "B1:B2", "C1:C2").lists.tables["items"]["weight"]
    assert list(weights) == ["1200", "2.5"]


def test_typing_a_pair_answers_no_question_about_the_columns():
    reading = read("Project,Cost,Value,Benefit\nA,4,6,1\nB,3,4,9\n\nBudget,7\n")
    reading.edit("pairs", pairs(("A", "B", "5")))
    assert reading.question == "columns"


def test_what_the_user_has_put_to_use_is_no_longer_called_left_out():
    notes = "Project,Cost,Value,Notes\nA,4,6,\nB,3,4,5 more with C\nC,3,4,\n\n"
    reading = read(notes + "Budget,7\nMax hours,9\n")
    reading.edit("items", reading.lists.tables["items"].assign(weight="2"))
    assert len(reading.instance.left_out) == 2
    reading.edit("pairs", pairs(("B", "C", "5")))
    assert ["Max hours" in each for each in reading.instance.left_out] == [True]


def test_one_added_pair_does_not_hide_where_others_may_stand():
    tab = Tab(PLAN + "\nB and C earn 5 more together\nA and D earn 9 more together\n")
    assert not tab.page.info
    (reading,) = tab.page.session_state[WAITING]
    reading.edit("pairs", pairs(("B", "C", "5")))
    reading.lists.edition = "typed"  # or the page's empty list would take it back
    tab.page.run()
    assert not tab.page.warning
    assert "A and D earn 9" in tab.page.info[0].value


def test_each_possible_capacity_is_named_once_and_only_doubts_outlast_the_step():
    tab = Tab("Our plan\n" + PLAN.replace("Budget", "Old pot,9\nPot"))
    assert all(cell in tab.page.info[0].value for cell in ("Old pot 9", "Pot 7"))
    assert not tab.page.warning
    tab.do("Capacity for", 7)
    assert "Pot 7" not in tab.page.warning[0].value
    tab.do("Use this reading")
    assert ["Old pot 9" in each for each in tab.instance.left_out] == [True]


def test_an_instance_says_that_its_pairs_could_not_be_read():
    reading = read(PLAN + "\nProject 1,Project 2,Bonus\nB,Z,5")
    reading.lists.point("items", reading.choices.reading.sheets[0], ["A2:A4", "B2:B4", ""], None)
    reading.read()
    assert reading.instance.left_out == ("No pairs were taken from the file.",)
    reading.edit("pairs", pairs(("B", "C", "5")))
    assert not reading.instance.left_out


def test_a_format_that_counts_a_pair_once_does_so_after_an_edit():
    reading = read(old("qmkpy_style.json"))
    before = reading.instance.fingerprint
    reading.edit("pairs", reading.lists.tables["pairs"])
    assert reading.instance.fingerprint == before


def test_a_late_report_of_a_file_that_is_gone_is_ignored(monkeypatch):
    def report(_label, key, on_change, **_):
        st.session_state[key] = DeletedFile("gone")
        on_change()

    monkeypatch.setattr(st, "file_uploader", report)
    monkeypatch.setattr(st, "session_state", {})
    uploader("Instance file", "instance", pytest.fail)


def test_one_of_very_many_pairs_can_be_changed():
    text = to_bytes(large := nqea.generate(80), "csv").decode().replace("weight", "Cost")
    reading = read(text)
    reading.lists.list_pairs("7")
    listed = reading.lists.tables["pairs"]
    assert len(listed) == 79
    reading.edit("pairs", listed.assign(number=["1000", *listed["number"][1:]]))
    changed = reading.instance.pair_units() != large.pair_units()
    assert (changed.nnz, reading.instance.pair_units()[0, 7]) == (1, 1000)
    assert reading.instance.best_known is None


def test_a_set_takes_a_file_of_pairs_and_one_file_is_corrected_or_removed():
    own = to_bytes(sample("tiny"), "json").decode()
    tab = Tab(PLAN, MATRIX, own, "\0\1", box="Add instance files")
    tab.do("Take 1")
    tab.do("The file gives each pair twice", "sum")
    tab.do("Use this reading")
    tab.do("Leave this file out")

    def optima():
        return [nqea.solve_exact(each).profit for each in tab.page.session_state["set"].files]

    assert optima() == [18, 38]
    tab.do("Correct")
    tab.do("The file gives each pair twice", "once")
    tab.do("Use this reading")
    assert optima() == [13, 38]
    tab.do("Remove")
    assert optima() == [38]


def test_of_many_files_only_one_is_read_ahead_and_all_can_be_left_out():
    tab = Tab(PLAN, PLAN, PLAN, box="Add instance files")
    assert [each.unread for each in tab.page.session_state[WAITING]] == [False, True, True]
    tab.do("Leave all 3 out")
    assert not tab.page.session_state[WAITING]


def test_a_set_keeps_its_newest_files_up_to_the_size_of_one_upload(monkeypatch):
    monkeypatch.setattr(LIMITS, "upload_bytes", 2 * len(PLAN))
    files = InstanceSet()
    for capacity in "567":
        reading = read(PLAN.replace("7", capacity))
        files.take(reading, reading.instance)
    assert [each.capacity for each in files.files if each in files.readings] == [6, 7]


@pytest.mark.parametrize(
    ("box", "reopen"), [("Instance file", "Check or"), ("Add instance files", "Correct")]
)
def test_cancel_brings_back_the_reading_that_was_accepted(box, reopen):
    tab = Tab(f"{PLAN}\n{MATRIX}", box=box)
    tab.do("The file gives each pair twice", "once")
    tab.do("Use this reading")

    def said():
        return [each.value for each in (*tab.page.success, *tab.page.markdown, *tab.page.caption)]

    outside = said()
    tab.do(reopen)
    inside = said()
    tab.do("The file gives each pair twice", "sum")
    tab.do("Capacity for", 3)
    tab.point("items", Names="A2:A4", Weights="C2:C4")
    tab.do("Cancel")
    assert said() == outside
    tab.do(reopen)
    assert (said(), tab.all("Capacity for")[0].value) == (inside, 7)

"""LP, MPS and OPB files: a knapsack is read, and any other model is refused by its row or term."""

import dimod
import pytest

import nqea
from nqea import InstanceError
from nqea.files.formats import model as model_format
from nqea.files.read import read_bytes
from nqea.files.write import to_bytes
from nqea.instances.limits import LIMITS

EXPECTED = nqea.Instance([[4, 14, 0], [0, 1, 8], [0, 0, 2]], [5, 2, 3], 7)
GUROBI = """\\ Model trip
Maximize
  3 x[0] + x[a,b-c] + 2 x[2] + [ 2 x[0] ^2 + 28 x[0] * x[a,b-c] + 16 x[a,b-c] * x[2] ] / 2
Subject To
 load: 5 x[0] + 2 x[a,b-c] + 3 x[2] <= 7
Bounds
Binaries
 x[0] x[a,b-c] x[2]
End
"""
MPS = """NAME trip
OBJSENSE
 MAX
ROWS
 N gain
 L load
COLUMNS
 a gain 4 load 5
 b gain 1 load 2
 c gain 2 load 3
RHS
 RHS load 7
BOUNDS
 BV B a
 BV B b
 BV B c
QUADOBJ
 a b 14
 b c 8
ENDATA
"""
OPB = "min: -14 x1 x2 -8 x3 x2 -2 x3 -4 x1 -1 x2;\n-5 x1 -2 x2 -3 x3 >= -7;\n"


def read(text, **arguments):
    return read_bytes(text.encode(), "model", **arguments)


def from_dimod():
    a, b, c = dimod.Binaries("abc")
    model = dimod.ConstrainedQuadraticModel()
    model.set_objective(-(4 * a + b + 2 * c + 14 * a * b + 8 * b * c))
    model.add_constraint(5 * a + 2 * b + 3 * c <= 7, label="load")
    return dimod.lp.dumps(model)


@pytest.mark.parametrize(
    ("text", "names"),
    [
        (GUROBI, ("x[0]", "x[a,b-c]", "x[2]")),
        (from_dimod(), ("a", "b", "c")),
        (MPS, ("a", "b", "c")),
        ("*SENSE:Maximize\n" + MPS.replace("OBJSENSE\n MAX\n", ""), ("a", "b", "c")),
        (MPS.replace("OBJSENSE\n MAX", "OBJSENSE MAXIMIZE"), ("a", "b", "c")),
        (GUROBI.replace("5 x[0]", "x[0] + 4 x[0]"), ("x[0]", "x[a,b-c]", "x[2]")),
        (OPB, ("x1", "x2", "x3")),
        (MPS.replace(" BV B a", " LO B a 0\n BV B a\n UP B a 1.0"), ("a", "b", "c")),
    ],
    ids=[
        "Gurobi",
        "dimod",
        "MPS",
        "PuLP",
        "sense in one line",
        "a term twice",
        "OPB",
        "a bound twice",
    ],
)
def test_a_knapsack_is_read_with_its_names(text, names):
    instance = read(text)
    assert (instance.fingerprint, instance.labels) == (EXPECTED.fingerprint, names)


@pytest.mark.parametrize(
    "instance",
    [
        nqea.Instance(
            [[0.1, 2.5], [0, 0]], [0.1, 0], 0.3, name="a ] b", item_names=["寝袋", "x[1]"]
        ),
        nqea.Instance([[0, 0], [0, 10**15 + 1]], [10**15 + 1, 1], 10**20, name="large"),
        nqea.Instance([[0]], [0], 0, name="nothing"),
    ],
    ids=lambda instance: instance.name,
)
def test_our_own_export_is_read_back(instance):
    again = read_bytes(to_bytes(instance, "lp"), "file")
    for field in ("fingerprint", "item_names", "name"):
        assert getattr(again, field) == getattr(instance, field)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (GUROBI.replace("Bounds", " few: x[0] + x[2] <= 1"), "the rows 'load', 'few'"),
        (GUROBI.replace("<= 7", "= 7"), "row 'load' asks for an exact or a least amount"),
        (GUROBI.replace("<= 7", ">= 7"), "row 'load' asks for an exact or a least amount"),
        (GUROBI.replace("+ 16", "- 16"), r"term 'x\[a,b-c\] \* x\[2\]' is a penalty of 8"),
        (GUROBI.replace("+ 3 x[2]", "- 3 x[2]"), r"'x\[2\]' has a negative weight"),
        (GUROBI.replace("Binaries", "Generals"), r"'x\[0\]' is not binary"),
        (GUROBI.replace("Bounds", "Bounds\n x[2] = 1"), r"'x\[2\]' is not binary.*from 1 to 1"),
        (GUROBI.replace("<= 7", "+ [ x[0] * x[2] ] <= 7"), "Line 5, .*quadratic"),
        (GUROBI.replace("<= 7", "+ 1 <= 7"), "Line 5, .*constant"),
        (GUROBI.replace(" / 2", ""), "not followed by '/ 2'"),
        (GUROBI.replace("3 x[0] +", "9 + 3 x[0] +"), "constant, 9, .*ignore_unused"),
        (GUROBI.replace("5 x[0]", f"{2**53 + 1} x[0]"), "more digits"),
        (MPS.replace(" MAX", " MIN"), "it minimizes, so the term 'a' is a penalty of 4"),
        (OPB.replace("x1 x2", "x1 x2 x3"), "the term '-14 x1 x2 x3'"),
        (OPB.replace("-4 x1", "-4 ~x1"), "'-4 ~x1' has a negated variable"),
        (MPS.replace(" b gain", " a load 1\n b gain"), "duplicate nonzero 1 .*ignored"),
        (MPS.replace(" BV B b", " UP B a 0\n BV B b"), "duplicate upper bound .*ignored"),
        (MPS.replace("BOUNDS", " RHS load 3\nBOUNDS"), "duplicate value 3: ignored"),
        (
            GUROBI.replace("3 x[0] +", "9 Constant + 3 x[0] +").replace(
                "Bounds", "Bounds\n Constant = 1"
            ),
            "constant, 9, .*ignore_unused",
        ),
    ],
    ids=lambda value: value[-20:],
)
def test_another_model_is_refused_by_its_row_or_term(text, message):
    with pytest.raises(InstanceError, match=message):
        read(text)


def test_a_banner_from_highs_does_not_reach_the_arrays(monkeypatch, tmp_path):
    (script := tmp_path / "noisy.py").write_text(
        "import highspy, os, runpy\n"
        "quiet = highspy.Highs\n"
        "highspy.Highs = lambda: os.write(1, b'Running HiGHS') and quiet()\n"
        f"runpy.run_path({str(model_format._SCRIPT)!r}, run_name='__main__')\n"
    )
    monkeypatch.setattr(model_format, "_SCRIPT", script)
    assert read(GUROBI).fingerprint == EXPECTED.fingerprint


def test_the_limit_on_items_holds(monkeypatch):
    monkeypatch.setattr(LIMITS, "items", 2)
    for text in (GUROBI, OPB):
        with pytest.raises(InstanceError, match="3 items is over this server's limit"):
            read(text)


def test_the_limit_on_memory_counts_the_rewriting_of_a_model(monkeypatch):
    monkeypatch.setattr(LIMITS, "memory_bytes", 1)
    with pytest.raises(InstanceError, match="too little memory left for this model"):
        read(GUROBI + "\\ a comment\n" * 100_000)

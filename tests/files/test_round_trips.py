import codecs
import contextlib
import csv
import io
import json
import random
import re
import zipfile
from pathlib import Path

import dimod
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import load_workbook

import nqea
from nqea.files.formats.json_format import from_json_data, to_json_data
from nqea.files.read import read_bytes
from nqea.files.recipes import from_recipe
from nqea.files.samples import sample
from nqea.files.tables import write as tables
from nqea.files.tables.templates import TEMPLATES
from nqea.files.write import FORMATS, losses, to_bytes
from tests.strategies import DEGENERATE, instances

AWKWARD = [
    *("=1+1", "'=1", "-x", "@home", "<b>x</b>", "a,b", 'say "a"; b', "#1", "寝袋", "1", "1.5"),
    *("Capacity", "12", "weight", "Profit", "name", "Total", "item 1", "item 2", "x", "X", "-"),
]
names = st.lists(
    st.sampled_from(AWKWARD) | st.text(max_size=8), min_size=8, max_size=8, unique=True
)
titles = st.sampled_from(["7", "3 1 int", "{", "c d", "name,weight,profit", "```"]) | st.text()


# An LP file takes a process to read, so it has fewer cases, in test_models.py.
READABLE = [format for format in FORMATS if format != "lp"]


def again(instance, format):
    return read_bytes(to_bytes(instance, format), "file")


@pytest.mark.parametrize("format", READABLE)
@settings(max_examples=30)
@given(instances(max_items=25))
@pytest.mark.slow
def test_every_format_keeps_the_problem(format, instance):
    assert again(instance, format).fingerprint == instance.fingerprint


@pytest.mark.parametrize("format", READABLE)
def test_every_format_keeps_degenerate_problems(format):
    for name, instance in DEGENERATE.items():
        assert again(instance, format).fingerprint == instance.fingerprint, name


@pytest.mark.parametrize("format", READABLE)
@settings(max_examples=30)
@given(instances(max_items=8), names, titles, st.integers(0, 3))
@pytest.mark.slow
def test_what_a_format_does_not_keep_it_says(format, plain, item_names, title, best_known):
    best_known = min(best_known, plain.profit_of(range(plain.size)))
    instance = nqea.Instance(
        plain.profits,
        plain.weights,
        plain.capacity,
        name=title,
        item_names=item_names[: plain.size],
        best_known=best_known,
    )
    read, said = again(instance, format), " ".join(losses(instance, format))
    assert read.fingerprint == instance.fingerprint
    assert read.labels == instance.labels or "item names" in said
    assert (read.best_known == best_known) != ("best-known profit" in said)


def test_json_keeps_everything_even_of_numbers_with_no_short_spelling():
    noise = np.random.default_rng(0).random((41, 40))
    for instance in (nqea.Instance(noise[1:], noise[0], 7 / 3), from_recipe("clique-40-5-5-1")):
        read = from_json_data(json.loads(json.dumps(to_json_data(instance))))
        assert np.array_equal(read.profits, instance.profits)
        for field in ("fingerprint", "name", "origin", "best_known", "proven", "story"):
            assert getattr(read, field) == getattr(instance, field)


@pytest.mark.parametrize("format", READABLE)
def test_every_format_keeps_what_fits_among_weights_that_were_rounded(format):
    instance = nqea.Instance(np.eye(7), [1 / 6] * 6 + [np.pi / 10], 1)
    read = again(instance, format)
    assert (read.fingerprint, read.fits(range(6))) == (instance.fingerprint, True)


def test_what_was_left_out_stays_with_the_instance():
    plain = {"weights": [1, 2], "profits": [3, 4], "capacity": 2}
    whole, instance = (
        read_bytes(json.dumps(data).encode(), "file") for data in (plain, plain | {"by": "me"})
    )
    assert whole.left_out == () and "left_out" not in to_json_data(whole)
    assert "'by'" in instance.left_out[0]
    saved = from_json_data(to_json_data(instance))
    for later in (instance.with_capacity(1), again(instance, "json"), saved):
        assert later.left_out == instance.left_out
    assert saved.fingerprint == whole.fingerprint


def assert_dimod_reads_the_same_problem(instance):
    model = dimod.lp.loads(to_bytes(instance, "lp").decode())
    (constraint,) = model.constraints.values()
    assert (constraint.sense.value, constraint.rhs) == ("<=", float(instance.capacity))
    assert [model.vartype(name) for name in model.variables] == [dimod.BINARY] * instance.size
    for bits in np.random.default_rng(0).integers(0, 2, (5, instance.size)):
        point, chosen = {f"x{item}": bit for item, bit in enumerate(bits)}, np.flatnonzero(bits)
        assert -model.objective.energy(point) == pytest.approx(instance.profit_of(chosen), 1e-12)
        assert constraint.lhs.energy(point) == pytest.approx(instance.weight_of(chosen), 1e-12)


@settings(max_examples=30)
@given(instances(max_items=25))
def test_dimod_reads_an_lp_file_as_the_same_problem(instance):
    assert_dimod_reads_the_same_problem(instance)


def test_an_lp_file_holds_degenerate_problems_and_any_names():
    names = ["a\nEnd", "寝袋" * 300]
    odd = nqea.Instance([[1e-7, 3e-9], [0, 0]], [1, 2], 2, name="\nMinimize", item_names=names)
    for instance in (odd, *DEGENERATE.values()):
        assert_dimod_reads_the_same_problem(instance)
        assert max(map(len, to_bytes(instance, "lp").splitlines())) <= 255


def test_every_csv_starts_with_the_mark_that_excel_needs():
    templates = [make() for name, (_, make) in TEMPLATES.items() if name.endswith(".csv")]
    for data in (*templates, to_bytes(TINY, "csv"), to_bytes(TINY, "tsv")):
        assert data.startswith(codecs.BOM_UTF8)


def test_a_name_is_never_a_formula():
    instance = nqea.Instance(np.ones((2, 2)), [1, 1], 1, name="=2", item_names=["=1+1", "@A1"])
    for row in csv.reader(io.StringIO(to_bytes(instance, "csv").decode())):
        assert not any(cell.startswith(("=", "@")) for cell in row)
    for page in load_workbook(io.BytesIO(tables.workbook(instance, with_matrix=False))):
        assert {cell.data_type for row in page for cell in row} == {"s", "n"}
    assert again(instance, "csv").labels == again(instance, "xlsx").labels == ("=1+1", "@A1")


def test_the_suffix_chooses_the_format(tmp_path):
    tiny = sample("tiny")
    for key, format in FORMATS.items():
        path = tmp_path / f"tiny{format.suffix.upper()}.gz"
        assert nqea.write_instance(tiny, path) == losses(tiny, key)
        assert nqea.read_instance(path).fingerprint == tiny.fingerprint
    with pytest.raises(nqea.InstanceError, match="names no format"):
        nqea.write_instance(tiny, tmp_path / "tiny.xls")


INPUTS = Path(__file__).with_name("inputs")
TABLES = ("pisinger_hard_style.csv", "transposed.csv", "distance_matrix.csv", "solver_totals.csv")
NEW_SHAPES = (
    "bare_matrix.csv",
    "pairs_by_number.csv",
    "named_edges.csv",
    "triples.json",
    "graph_n_m.txt",
)
ANSWERS = {
    "soutif_type_1.txt": {"constraint": "at-most"},
    "soutif_decimal_comma.txt": {"decimal": "comma"},
    "solver_totals.csv": {"rows": "2-6"},
}
TINY = sample("tiny")
ORIGINALS = {format: to_bytes(TINY, format) for format in READABLE} | {
    "story": to_bytes(from_recipe("clique-22-3-2-1"), "json"),
    **{
        p.name: p.read_bytes()
        for p in INPUTS.iterdir()
        if p.suffix != ".csv" and p.stem != "burkardt_w"
    },
    **{name: (INPUTS.with_name("rule_inputs") / name).read_bytes() for name in NEW_SHAPES},
    **{name: (INPUTS / name).read_bytes() for name in TABLES},
    "dimacs": b"c graph\np edge 4 3\ne 1 2\ne 2 3\ne 3 4\n",
    "pairs": tables.delimited([*tables.item_rows(TINY, False), *tables.pair_rows(TINY)], ";"),
    "matrix": b"name,weight,profit\na,1,2\nb,1.5,3\n,a,b\na,,4\nb,4,\n",
}
SPLICES = [
    *(
        b"",
        b"\n",
        b",",
        b";",
        b'"',
        b" ",
        b"-",
        b".",
        b"e",
        b"0",
        b"\0",
        b"\xff",
        b"\xc2\xb2",
        b"[]",
    ),
    *(b"1e999", b"9" * 30, b"9" * 5000, b"1e-320", b"nan", b"null", b"true", b"\\ud800", b"{}"),
]


def mutated(data, chance):
    at, source = chance.randint(0, len(data)), chance.randint(0, len(data))
    splice = chance.choice([*SPLICES, data[source : source + 20]])
    return data[:at] + splice + data[at + chance.choice([0, 0, 1, 1, 2, 9, 10**6]) :]


def with_a_mutated_cell(data, chance):
    """A change to the archive's bytes would only fail its checksum, and never reach the reader."""
    with (
        zipfile.ZipFile(io.BytesIO(data)) as old,
        zipfile.ZipFile(copy := io.BytesIO(), "w") as new,
    ):
        for name in old.namelist():
            xml = old.read(name)
            if name == "xl/worksheets/sheet1.xml":
                cell = chance.choice(list(re.finditer(rb"(?<=<[vt]>)[^<]+", xml)))
                xml = xml[: cell.start()] + mutated(cell[0], chance) + xml[cell.end() :]
            new.writestr(name, xml)
    return copy.getvalue()


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("kind", ORIGINALS)
def test_a_mutated_file_is_an_instance_or_an_instance_error(kind):
    chance, outcomes = random.Random(0), set()
    mutate = with_a_mutated_cell if kind == "xlsx" else mutated
    for _ in range(20 if kind == "xlsx" else 100 if "." in kind else 300):
        data = mutate(ORIGINALS[kind], chance)
        for _ in range(0 if kind == "xlsx" else chance.randint(0, 2)):
            data = mutate(data, chance)
        instance = None
        with contextlib.suppress(nqea.InstanceError):
            instance = read_bytes(data, "mutant", 3, **ANSWERS.get(kind, {}))
        outcomes.add(type(instance))
    assert outcomes == {type(None), nqea.Instance}

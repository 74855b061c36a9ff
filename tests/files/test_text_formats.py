import gzip
import json
import subprocess
import sys
import tracemalloc

import numpy as np
import pytest

import nqea
from nqea import InstanceError
from nqea.files.formats import content
from nqea.files.formats.draft import ChoiceError
from nqea.files.read import read_bytes
from nqea.paths import SAMPLES

TRIANGLE = "demo\n3\n4 1 2\n14 0\n8\n\n0\n7\n5 2 3\n"
EDGES = "3 5 int\n0 0 4\n1 1 1\n2 2 2\n0 1 14\n2 1 8\n5 2 3\n7\n"
JSON = '{"weights": [5, 2, 3], "capacity": 7, "profits": [[4, 7, 0], [7, 1, 8], [0, 0, 2]]}'
GRAPH = "c a triangle and a tail\np edge 4 4\ne 1 2\ne 2 3\ne 3 1\ne 3 4\n"
EXPECTED = nqea.Instance([[4, 14, 0], [0, 1, 8], [0, 0, 2]], [5, 2, 3], 7)

SAVED = {
    "plain": str.encode,
    "gzip": lambda text: gzip.compress(text.encode()),
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 without its mark": lambda text: text.encode("utf-16-be"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "tabs and blank lines": lambda text: text.replace(" ", "\t").replace("\n", " \n\n").encode(),
    "no last line end": lambda text: text.rstrip().encode(),
    "code fence": lambda text: f"```text\n{text}\n```\n".encode(),
}


def read(text, capacity=None):
    return read_bytes(text.encode(), "file.txt", capacity)


@pytest.mark.parametrize("save", SAVED.values(), ids=SAVED)
def test_the_format_is_told_from_the_content_however_it_was_saved(save):
    for text in (TRIANGLE, TRIANGLE.removeprefix("demo\n"), EDGES, EDGES.replace(" int", ""), JSON):
        assert read_bytes(save(text), "misnamed.xlsx").fingerprint == EXPECTED.fingerprint
    assert read_bytes(save(GRAPH), "graph", 3).profit_of([0, 1, 2]) == 3 * 2


@pytest.mark.parametrize("stated", ["19", "19.0", "1.9E1"])
def test_a_value_in_the_empty_line_is_the_best_known_profit(stated):
    instance = read(TRIANGLE.replace("\n\n", f"\n{stated}\n") + "1 1 0\nComments\n\nSeed : 13\n")
    assert (instance.best_known, instance.proven, instance.notes) == (19, False, ())
    assert instance.fingerprint == EXPECTED.fingerprint


def test_a_solution_in_the_file_is_evaluated():
    assert read(TRIANGLE + "1 1 0\n").best_known == 19
    assert "over the capacity" in read(TRIANGLE + "1 1 1\n").notes[0]
    assert (
        "earns 19, but it states 12" in read(TRIANGLE.replace("\n\n", "\n12\n") + "1 1 0").notes[0]
    )


def test_another_capacity_has_no_best_known_profit():
    text = TRIANGLE.replace("\n\n", "\n19\n")
    assert read(text, 7).best_known == 19
    other = read(text, 10.5)
    assert (other.capacity, other.best_known) == (10.5, None)
    assert other.fits([0, 1, 2])


def test_the_first_of_several_capacities_is_used_and_said():
    text = EDGES.replace("\n7\n", "\n7 9 10\n")
    assert read(text).capacity == 7
    assert "7, 9, 10" in read(text).notes[0]
    assert (read(text, 9).capacity, read(text, 9).notes) == (9, ())


def test_decimals_are_exact_at_the_capacity():
    assert read("2 1 float\n0 1 0.5\n0.1 0.2\n0.3\n").fits([0, 1])


def test_a_graph_needs_k_and_counts_an_edge_once_however_often_it_is_listed():
    with pytest.raises(ChoiceError, match="k, the number of nodes"):
        read(GRAPH)
    both_ways = GRAPH.replace("4 4", "4 6") + "e 2 1\ne 4 3\n"
    assert read(both_ways, 3).fingerprint == read(GRAPH, 3).fingerprint


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "empty"),
        ("Dear diary\nToday I packed.\n", "fits none of the formats"),
        ("%PDF-1.7\n", "a PDF"),
        ("\0\1\2\3\4\5\6" * 9, "binary"),
        (TRIANGLE.replace("\n3\n", "\nthree\n"), "Line 2: found 'three' for the number of items"),
        (TRIANGLE[:17], "ends after line 4; expected row 2"),
        (TRIANGLE.replace("14 0", "14"), r"Line 4: expected 2 numbers \(row 1"),
        (TRIANGLE.replace("14 0", "14 -3"), "Line 4: found '-3' for entry 2"),
        (TRIANGLE.replace("14 0", "nan 0"), "Line 4: found 'nan'"),
        (TRIANGLE.replace("14 0", "1,4 0"), "Line 4: .* Give the decimal mark"),
        (TRIANGLE.replace("14 0", f"{10**30} 0"), "Line 4: .* over the limit"),
        (TRIANGLE.replace("\n0\n", "\n1\n"), "Line 7: the constraint's type is 1"),
        (EDGES.replace("2 1 8", "2 3 8"), "Line 6: there is no item 3"),
        (EDGES.replace("2 1 8", "1 0 8"), "Line 6: the pair 1 0 is also on line 5"),
        (EDGES.replace("2 1 8", "2 1"), "Line 6: found '2 1' for edge 5 of 5"),
        (EDGES.replace("3 5", "3 4"), "Line 8: found '7' after the capacities"),
        (GRAPH[:-6], "ends after 3 edges"),
        (GRAPH.replace("3 4", "3 5"), "Line 6: there is no node 5"),
        ("// a comment\n" + JSON, "Line 1, column 1: this is not valid JSON"),
        (JSON[:-5], "Line 1, column"),
        (JSON.replace("8]", '"8"]'), r"profits\[1\]\[2\] is '8'"),
        (JSON.replace(", 8]", "]"), r"profits\[1\] has 2 numbers; expected 3"),
        (JSON.replace("{", '{"version": 2,'), "newer"),
        ('{"format": "nqea-run"}', "must be an instance"),
        ("[" * 100_000, "nested too deep"),
    ],
    ids=lambda value: value[:30],
)
def test_bad_input_names_the_place_and_the_cause(text, message):
    with pytest.raises(InstanceError, match=f"^file.txt: .*{message}"):
        read(text, 3)


@pytest.mark.parametrize(
    "text",
    ["huge\n1000000000\n1 2\n3\n", "1000000000 1 int\n0 0 1\n", "p edge 1000000000 1\ne 1 2\n"],
)
def test_a_billion_items_are_refused_before_any_memory_is_taken(text):
    tracemalloc.start()
    with pytest.raises(InstanceError, match="over the limit of 10,000"):
        read(text)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 1_000_000


def test_a_decimal_is_never_read_as_an_integer(monkeypatch):
    """NumPy 2.0 would cut 1.7 to 1, where later versions refuse it."""
    loadtxt = np.loadtxt
    monkeypatch.setattr(np, "loadtxt", lambda text, kind, **how: loadtxt(text, **how).astype(kind))
    with pytest.raises(InstanceError, match=r"Line 6: found '1\.7' for an item"):
        read(EDGES.replace("2 1 8", "2 1.7 8"))


def test_unpacked_size_is_capped(monkeypatch):
    monkeypatch.setattr(type(content.LIMITS), "unpacked_bytes", 2**20)
    with pytest.raises(InstanceError, match="limit of 1 MB"):
        read_bytes(gzip.compress(bytes(2**21)), "bomb.gz")


def test_a_missing_file_is_an_instance_error(tmp_path):
    with pytest.raises(InstanceError, match=r"absent\.txt: No such file"):
        nqea.read_instance(tmp_path / "absent.txt")


def test_reading_loads_no_compiler():
    path = json.dumps(str(SAMPLES / "table_v_020.txt"))
    script = f"import sys, nqea; nqea.read_instance({path}); assert 'numba' not in sys.modules"
    subprocess.run([sys.executable, "-c", script], check=True, cwd=SAMPLES.parent)

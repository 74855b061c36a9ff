"""Only a proof is called proven, whatever a file says."""

import json
import subprocess
import sys

import pytest

import nqea
from nqea.exact.prove import Proof
from nqea.exact.reference import reference_of
from nqea.files.formats.json_format import to_json_data
from nqea.files.samples import SAMPLE_TITLES, sample, sample_optimum
from nqea.ui.proof_search import combined, search_of, seek_proof
from tests.waiting import wait_until


@pytest.fixture
def edited(tmp_path):
    """Table V's 100 items, exported as JSON and edited by hand."""

    def write(**changes):
        path = tmp_path / "edited.json"
        path.write_text(json.dumps(to_json_data(sample("table-v-100")) | changes))
        return path

    return write


def in_a_table(instance):
    row = nqea.compare(instance, {"a": {}}, seeds=1, iterations=20).iloc[0]
    return row["reference"], row["reference_kind"]


def proof_of(profit, bound):
    return Proof(profit, 1, [], bound, profit == bound, 1)


@pytest.mark.parametrize("key", SAMPLE_TITLES)
def test_every_sample_has_the_optimum_that_the_solver_proves(key):
    proof = nqea.solve_exact(sample(key), None)
    assert (proof.proven, proof.profit) == (True, sample_optimum(sample(key)))


def test_a_halved_capacity_leaves_the_optimum_merely_stated_until_a_proof_drops_it(edited):
    instance = nqea.read_instance(edited(capacity=667))
    assert in_a_table(instance) == (220537, "stated in the file")
    proof = nqea.solve_exact(instance)
    reference = reference_of(instance, 0, proof)
    assert reference[:2] == (proof.profit, "proven optimum")
    assert f"220,537, is not used: no selection earns more than {proof.profit:,}" in reference.note


@pytest.mark.slow
def test_a_value_that_is_too_low_gives_no_negative_gap(edited):
    path = edited(best_known=200000)
    assert in_a_table(nqea.read_instance(path)) == (220537, "proven optimum")
    command = [sys.executable, "-X", "importtime", "-m", "nqea", "solve", path, "--json"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert json.loads(done.stdout)["best_known"] is None
    assert "200,000, is not used: a selection earns 220,537" in done.stderr
    assert "numba" in done.stderr
    assert "pandas" not in done.stderr


def test_a_value_above_the_sum_of_all_profits_is_dropped_on_reading(edited):
    instance = nqea.read_instance(edited(best_known=999999))
    assert (instance.best_known, instance.proven) == (None, False)
    assert "999,999, is not used: all profits together come to 500,677" in instance.notes[-1]


@pytest.mark.parametrize(
    ("given", "seen", "proof", "expected", "dropped"),
    [
        (None, 0, proof_of(90, 100), (90, "best seen here", 100), False),
        (95, 0, None, (95, "best known", None), False),
        (95, 96, None, (96, "best seen here", None), True),
        (95, 0, proof_of(90, 100), (95, "best known", 100), False),
        (80, 0, proof_of(90, 100), (90, "best seen here", 100), True),
        (101, 92, proof_of(90, 100), (92, "best seen here", 100), True),
        (201, 0, None, (0, "best seen here", None), True),
        (95, 0, proof_of(90, 90), (90, "proven optimum", None), True),
        (None, 100, proof_of(90, 100), (100, "proven optimum", None), False),
    ],
)
def test_the_reference_takes_the_best_of_what_is_known(given, seen, proof, expected, dropped):
    instance = nqea.Instance([[200]], [1], 1, best_known=given, proven=True)
    reference = reference_of(instance, seen, proof)
    assert (reference[:3], bool(reference.note)) == (expected, dropped)


def test_attempts_keep_the_best_selection_and_the_lowest_bound():
    both = combined(proof_of(85, 97), proof_of(90, 100))
    assert (both.profit, both.bound, both.proven) == (90, 97, False)


def test_an_instance_has_one_search_however_it_was_opened(edited):
    one, other = (nqea.read_instance(edited(capacity=700, name=name)) for name in "ab")
    wait_until(lambda: not seek_proof(one).searching)
    assert search_of(other).proof.profit == nqea.solve_exact(one).profit
    assert search_of(one.with_capacity(701)).proof is None

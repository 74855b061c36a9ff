import gzip
import json
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import sparse

import nqea
from nqea.errors import InputError
from nqea.plots.run.catalogue import VIEWS
from nqea.plots.run.scene import Scene
from nqea.solver import run_file
from tests.strategies import instances

VERSION_1 = Path(__file__).with_name("version_1.run.json")


@settings(max_examples=20)
@given(instances(), st.integers(0, 30))
def test_a_saved_run_opens_whole(instance, iterations):
    run = nqea.Run(instance, seed=2, iterations=20)
    run.advance(iterations // 2)
    run.change(no1_share=0.25, target=10**12)
    run.advance(iterations)
    saved = run.result()
    opened = run_file.from_bytes(run_file.to_bytes(saved), "a")
    for field in ("profit", "weight", "selected", "seconds", "stop_reason", "settings", "changes"):
        assert getattr(opened, field) == getattr(saved, field)
    assert opened.instance.fingerprint == instance.fingerprint
    assert opened.history.equals(saved.history)
    assert np.array_equal(opened.probabilities, saved.probabilities)


def test_a_version_1_file_opens():
    result = nqea.load_run(VERSION_1)
    assert (result.profit, result.selected, result.iterations) == (38, [0, 1, 5, 6], 4)
    assert result.changes[0][:2] == (2, "no1_share")
    assert result.probabilities.shape == (5, 8)


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        (lambda data: data.update(version=2), "newer NQEA Lab"),
        (lambda data: data.update(format="nqea-instance"), "not a saved run"),
        (lambda data: data.pop("order"), "'order' is missing"),
        (lambda data: data["history"]["entropy"].pop(), '"entropy" is not a list of 5'),
        (lambda data: data["instance"].update(capacity=1), "does not match its instance"),
        (lambda data: data["settings"].update(trials=0), "trials is 0"),
    ],
)
def test_a_damaged_file_names_the_cause(edit, cause):
    data = json.loads(VERSION_1.read_text())
    edit(data)
    with pytest.raises(InputError, match=f"mine: .*{cause}"):
        run_file.from_bytes(gzip.compress(json.dumps(data).encode()), "mine")


@settings(max_examples=200)
@given(st.integers(0), st.integers(0, 3), st.sampled_from([b"", b"9", b"-", b'"', b"null", b"[]"]))
def test_a_mutated_file_is_refused_or_can_be_drawn(position, length, insert):
    content = VERSION_1.read_bytes()
    position %= len(content)
    try:
        result = run_file.from_bytes(content[:position] + insert + content[position + length :], "")
    except InputError:
        return
    greedy = {rule: nqea.greedy(result.instance, rule) for rule in ("diagonal", "marginal")}
    for view in VIEWS.values():
        assert view.draw(Scene(result, result.iterations, greedy), True)["data"]


@pytest.mark.parametrize("items", [20, 10_000])
def test_a_small_file_that_names_a_huge_recipe_does_not_have_it_made(items, monkeypatch):
    instance = nqea.Instance(sparse.eye(items), [1] * items, 2)
    instance.recipe = "pisinger-10000-100-100-1"
    saved = run_file.to_bytes(nqea.solve(instance, iterations=0))
    monkeypatch.setattr("nqea.instances.pisinger.generate", lambda **_: pytest.fail("made"))
    opened = run_file.from_bytes(saved, "a").instance
    assert (opened.fingerprint, opened.recipe) == (instance.fingerprint, None)

import os
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from types import ModuleType

import numba
import numpy as np
import pandas as pd
import pytest

import nqea
from nqea import InputError, compare
from nqea.experiments.execute.code import CODE
from nqea.experiments.execute.function_digest import function_digest
from nqea.experiments.plan.catalogue import FIG_3

ONE = nqea.generate(40, index=1)

# version_1.checkpoint is the first release's, of these with two seeds and five iterations.
RELEASED = {
    "paper": {},
    "literal": {"preset": "literal", "no1_share": 0.3},
    **{name: {"algorithm": name} for name in ("qea", "genetic", "annealing", "random")},
    "hybrid": {"preset": "hybrid"},
    "timed": {"time_limit": 0.001},
}


def timeless(runs):
    return runs.drop(columns="seconds")


class Counting(ThreadPoolExecutor):
    submitted = 0

    def submit(self, *args):
        self.submitted += 1
        return super().submit(*args)


def test_a_checkpoint_spares_finished_runs_and_survives_a_cut(tmp_path):
    path = tmp_path / "checkpoint"
    compare(ONE, seeds=2, iterations=20, checkpoint=path)
    path.write_bytes(path.read_bytes()[:-25])
    for missing in (7, 0):
        with Counting() as executor:
            resumed = compare(ONE, None, 3, executor, iterations=20, checkpoint=path)
        assert executor.submitted == missing
        pd.testing.assert_frame_equal(
            timeless(resumed), timeless(compare(ONE, seeds=3, iterations=20))
        )
    with Counting() as executor:
        compare(ONE, None, 1, executor, iterations=21, checkpoint=path)
    assert executor.submitted == len(FIG_3)


def test_a_checkpoint_never_writes_into_another_file(tmp_path):
    path = tmp_path / "notes.txt"
    path.write_text("mine")
    with pytest.raises(InputError, match="not a checkpoint"):
        compare(ONE, checkpoint=path)
    assert path.read_text() == "mine"


def test_a_released_checkpoint_is_used_where_runs_are_the_same_and_loses_nothing(tmp_path):
    path = Path(shutil.copy(Path(__file__).with_name("version_1.checkpoint"), tmp_path))
    before = path.read_bytes()
    for missing in (4, 0):
        with Counting() as executor, pytest.warns(UserWarning) as notes:
            resumed = compare(ONE, RELEASED, 2, executor, iterations=5, checkpoint=path)
        assert executor.submitted == missing
        assert "12 runs from the first release" in str(notes[0].message)
        assert "4 runs from other nqea code" in str(notes[1].message)
    assert path.read_bytes().startswith(before)
    fresh = compare(ONE, RELEASED, 2, iterations=5)
    for column in ("profit", "evaluations", "improvements"):
        assert (resumed[column] == fresh[column])[fresh["configuration"] != "timed"].all()


@pytest.fixture
def second_release(tmp_path):
    """Resume that release's checkpoint of two seeds, and count the runs that had to be done."""
    if sys.version_info[:2] != (3, 11):
        pytest.skip("A function's digest follows the bytecode, and this one is Python 3.11's.")
    path = shutil.copy(Path(__file__).with_name("version_2.checkpoint"), tmp_path)
    source = Path(__file__).with_name("second_release_functions.txt").read_text()

    def resume(seeds=2, edit=lambda source: source):
        exec(edit(source), notebook := {"__name__": "__main__"})
        with Counting() as executor, pytest.warns(UserWarning) as notes:
            runs = compare(ONE, notebook["CONFIGURATIONS"], seeds, executor, checkpoint=path)
        return runs, executor.submitted, " ".join(str(note.message) for note in notes)

    return resume


def test_the_second_releases_timed_runs_and_own_functions_are_not_done_again(second_release):
    runs, done, notes = second_release()
    assert (done, runs["profit"].tolist()) == (0, [40646, 43977, 41498, 43977])
    assert "2 runs from the second release of nqea with a time limit" in notes
    assert "2 runs from the second release of nqea of your own function" in notes
    assert second_release(edit=lambda source: source.replace("0.5", "0.6"))[1] == 2


def test_a_change_that_only_this_version_sees_outdates_the_released_runs_too(second_release):
    assert second_release(seeds=3)[1] == 2
    assert second_release(3, lambda source: f"{source}rounds.rate = 2")[1] == 3


def test_runs_from_other_code_are_set_aside_and_kept(tmp_path):
    path = tmp_path / "checkpoint"
    compare(ONE, seeds=1, iterations=5, checkpoint=path)
    other = path.read_bytes().replace(CODE.encode(), b"other")
    path.write_bytes(other)
    with Counting() as executor, pytest.warns(UserWarning, match="6 runs from other nqea code"):
        compare(ONE, None, 1, executor, iterations=5, checkpoint=path)
    assert executor.submitted == len(FIG_3)
    assert path.read_bytes().startswith(other)


CELL = """
import numpy as np
CHANCE = 0.5
KINDS = {"a", "b", "c"}
class Sampler:
    def draw(self, rng, size):
        return rng.random(size) < CHANCE
def make(shift):
    def search(problem, rng, rounds=3):
        for _ in range(rounds + shift + len(KINDS)):
            problem.evaluate(Sampler().draw(rng, problem.size))
    return search
search = make(1)
"""


@pytest.mark.parametrize(
    ("old", "new", "done_again"),
    [
        ("import numpy as np", "import numpy as np  # a comment\n\nUNUSED = 1", 0),
        ("0.5", "0.6", 2),
        ("< CHANCE", "> CHANCE", 2),
        ("rounds=3", "rounds=4", 2),
        ("make(1)", "make(2)", 2),
        ("+ shift", "- shift", 2),
    ],
)
def test_an_edited_function_is_run_again(tmp_path, recwarn, old, new, done_again):
    for source in (CELL, CELL.replace(old, new)):
        exec(source, notebook := {"__name__": "__main__"})
        with Counting() as executor:
            mine = {"mine": {"algorithm": notebook["search"]}}
            compare(ONE, mine, 2, executor, checkpoint=tmp_path / "checkpoint")
    assert executor.submitted == done_again
    assert sum("of 'mine', or something" in str(note.message) for note in recwarn) == bool(
        done_again
    )


def test_ctrl_c_in_a_function_keeps_the_finished_runs(tmp_path):
    def search(problem, rng):
        with (tmp_path / "calls").open("a") as calls:
            calls.write("x")
            if calls.tell() == 3:
                raise KeyboardInterrupt
        problem.evaluate(np.ones(problem.size))

    mine = {"mine": {"algorithm": search}}
    with pytest.raises(KeyboardInterrupt):
        compare(ONE, mine, 4, checkpoint=tmp_path / "checkpoint")
    with pytest.warns(UserWarning, match="uses 'open', and a checkpoint cannot tell"):
        assert len(compare(ONE, mine, 4, checkpoint=tmp_path / "checkpoint")) == 4
    assert (tmp_path / "calls").read_text() == "x" * 5


@pytest.mark.slow
def test_a_new_session_resumes_until_a_helper_module_is_edited(tmp_path):
    helper = "from dataclasses import dataclass\n@dataclass\nclass Rule:\n    chance: float = 0.5\n"
    script = f"""{CELL}
def outer(problem, rng):
    from helper import Rule
    return search(problem, rng, Rule().chance)
from nqea.experiments.execute.function_digest import function_digest
print(function_digest(outer))
"""
    digests = []
    for hash_seed, text in enumerate([helper, helper, helper.replace("0.5", "0.75")]):
        (tmp_path / "helper.py").write_text(text)
        environment = os.environ | {"PYTHONHASHSEED": f"{hash_seed}"}
        command = [sys.executable, "-c", script]
        digests.append(subprocess.check_output(command, cwd=tmp_path, env=environment))
    assert digests[0] == digests[1] != digests[2]


def digest_of(source, monkeypatch, rate=1, unused=1):
    """The source defines ``f``. It may use the user's package ``mine``, with ``mine.config``."""
    mine, config = ModuleType("mine"), ModuleType("mine.config")
    mine.__path__, mine.config, config.RATE, config.UNUSED = [], config, rate, unused
    for module in (mine, config):
        monkeypatch.setitem(sys.modules, module.__name__, module)
    notebook = {"__name__": "__main__", "__package__": "mine", "rate": rate}
    exec(
        f"import functools, os, threading, mine, numpy as np\nfrom mine import config\n{source}",
        notebook,
    )
    return function_digest(notebook["f"])


@pytest.mark.parametrize(
    "source",
    [
        "def f(): return f.rate\nf.rate = rate",
        "def g(): pass\ng.rates = [rate]\nf = lambda: g.rates",
        "g = functools.cache(lambda: 0)\ng.rate = rate\nf = lambda: g.rate",
        "g = functools.cache(lambda: 0)\ng.rates = [rate]\nf = lambda: g.rates",
        "import numba\ng = numba.njit(lambda: 0)\ng.rates = np.full(2, rate)\nf = lambda: g.rates",
        "import dataclasses as d\nS = d.make_dataclass('S', [('r', int, rate)])\nf = lambda: S().r",
        "f = lambda: mine.config.RATE",
        "f = lambda: getattr(config, 'RATE')",
        "g = lambda given: given.RATE\nf = lambda: g(config)",
        "f = lambda settings=config: settings.RATE",
        "f = functools.partial(lambda settings: settings.RATE, config)",
        "class Search: settings = config\nf = lambda: Search.settings.RATE",
        "def f():\n from mine import config\n return config.RATE",
        "def f():\n from .config import RATE\n return RATE",
        "def f():\n import mine.config as settings\n return settings.RATE",
    ],
)
def test_a_value_counts_however_the_function_reaches_it(source, monkeypatch):
    first, again, other = (digest_of(source, monkeypatch, rate) for rate in (1, 1, 2))
    assert first == again != other
    assert not first.unseen


def test_a_value_that_is_not_named_does_not_count(monkeypatch):
    source = "f = lambda: mine.config.RATE"
    assert digest_of(source, monkeypatch) == digest_of(source, monkeypatch, unused=2)


@pytest.mark.parametrize(
    ("source", "unseen"),
    [
        ("f = lambda: os.environ['RATE']", ["'environ'"]),
        ("g = lambda: np.loadtxt('rates')\nf = lambda: g()", ["'loadtxt'"]),
        ("f = lambda: globals()['rate']", ["'globals'"]),
        ("rates = (each for each in [rate])\nf = lambda: next(rates)", ["a generator"]),
        ("from json import dumps as f", ["the installed module json"]),
        ("import json\nf = functools.partial(dict, no2=json.dumps)", ["the installed module json"]),
        ("import dataclasses\n@dataclasses.dataclass\nclass f:\n x: int = 1", []),
        ("lock = threading.Lock()\nf = lambda: lock", []),
        ("class Search: pass\nf = lambda: Search()", []),
    ],
)
def test_what_a_digest_cannot_see_is_named(source, unseen, monkeypatch):
    assert digest_of(source, monkeypatch).unseen == unseen


def test_compiling_a_helper_leaves_the_digest_as_it_was():
    helper = numba.njit(lambda x: x + 1)
    before = function_digest(lambda: helper(1))
    assert helper(1) == 2
    assert function_digest(lambda: helper(1)) == before

import inspect
import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import nqea
from nqea.solver import run_file
from nqea.solver.own_code import OPERATORS

ONE = nqea.generate(50, index=2)
DECIMAL = nqea.Instance(ONE.profits / 100, ONE.weights / 10, ONE.capacity / 10)
PAPERS = {name: getattr(nqea, name) for name in ("observe", "no1", "no2", "no3")}


def halfway(angles, best, rng):
    return angles + rng.random() / 2 * (best * np.pi / 2 - angles)


@pytest.mark.parametrize("preset", ["literal", "faithful", "paper", "elite"])
def test_the_interpreted_loop_equals_the_compiled_run_bit_for_bit(preset):
    names = [name for name in PAPERS if (preset, name) != ("elite", "no3")]
    options = {"seed": 4, "iterations": 40, "learning_rate": 0.05, "patience": 5}
    compiled = nqea.Run(DECIMAL, preset, **options)
    compiled.advance(None)
    for replaced in (names, *([name] for name in names)):
        run = nqea.Run(DECIMAL, preset, operators={n: PAPERS[n] for n in replaced}, **options)
        run.advance(None)
        assert run.probabilities.tobytes() == compiled.probabilities.tobytes()
        assert run.result().history.equals(compiled.result().history)


def test_an_operator_is_called_as_the_public_function_of_its_name():
    assert {name: tuple(inspect.signature(f).parameters) for name, f in PAPERS.items()} == OPERATORS


def test_an_operator_sees_the_users_items_and_units():
    wanted, seen = np.arange(50) % 3 == 0, []

    def no3(angles, observed, best, learning_rate):
        seen.extend([observed, best])
        return np.where(wanted, np.pi / 2, 0)

    result = nqea.solve(DECIMAL, "literal", iterations=1, operators={"no3": no3})
    assert (result.probabilities[-1] == wanted).all()
    assert len(seen) == 2
    assert all(profit == DECIMAL.profit_of(np.flatnonzero(bits)) for bits, profit in seen)
    nqea.solve(DECIMAL, iterations=1, learning=False, operators={"no3": no3})
    assert len(seen) == 2


def test_an_operators_generator_can_spawn_others():
    operators = {"no1": lambda angles, rng: nqea.no1(angles, rng.spawn(1)[0])}
    one, again = (nqea.solve(ONE, iterations=3, operators=operators) for _ in range(2))
    assert one.history.equals(again.history)


def test_solve_and_compare_give_one_run_which_is_not_the_papers():
    mine = {"preset": "faithful", "operators": {"no2": halfway}, "iterations": 20}
    result = nqea.solve(ONE, seed=1, **mine)
    configurations = {"mine": mine, "plain": mine | {"operators": None}}

    class Sending(ThreadPoolExecutor):
        def submit(self, function, *arguments):
            return super().submit(function, *pickle.loads(pickle.dumps(arguments)))

    for executor in (None, Sending(1)):
        runs = nqea.compare(ONE, configurations, [1], executor)
        assert (runs["profit"][0], runs["evaluations"][0]) == (result.profit, result.evaluations)
        assert runs["improvements"].nunique() == 2
    assert run_file.from_bytes(run_file.to_bytes(result), "a").operators == {"no2": "halfway"}


def test_a_checkpoint_does_not_reuse_the_runs_of_another_operator(tmp_path):
    def improvements(no2, **more):
        mine = {"mine": {"operators": {"no2": no2}}}
        return nqea.compare(ONE, mine, 1, iterations=5, **more)["improvements"][0]

    first = improvements(halfway, checkpoint=tmp_path / "runs")
    with pytest.warns(UserWarning, match="changed"):
        second = improvements(nqea.no2, checkpoint=tmp_path / "runs")
    assert first != second == improvements(nqea.no2)


@pytest.mark.parametrize(
    ("name", "returned", "message"),
    [
        ("no1", np.zeros(49), r"shape \(49,\); expected \(50,\)"),
        ("no2", np.full(50, np.nan), r"angles\[0\] is nan"),
        ("no3", np.arange(50.0), r"angles\[2\] is 2.0; expected radians"),
        ("no3", None, "is None"),
        ("observe", np.full(50, 0.5), r"bits\[0\] is 0.5"),
    ],
)
def test_a_wrong_result_names_the_operator(name, returned, message):
    options = {"operators": {name: lambda *given: returned}}
    with pytest.raises(nqea.InputError, match=f"operator {name} .*{message}"):
        nqea.solve(ONE, **options)
    with pytest.raises(nqea.InputError, match=f"'mine' failed with seed 0.*operator {name}"):
        nqea.compare(ONE, {"mine": options}, 1)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"operators": halfway}, "a dict such as"),
        ({"operators": {"NO2": halfway}}, "the operators: observe, no1, no2, no3"),
        ({"operators": {"no1": halfway}}, r"called as no1\(angles, rng\)"),
        ({"operators": {"no2": "halfway"}}, "not a callable"),
        ({"operators": {"no2": halfway}, "preset": "hybrid"}, "hybrid takes none"),
        ({"operators": PAPERS, "preset": "elite"}, "no3 cannot be replaced"),
        ({"operators": {"no2": halfway}, "algorithm": "qea"}, "no option 'operators'"),
    ],
)
def test_operators_are_checked_before_anything_runs(options, message):
    with pytest.raises(nqea.OptionError, match=message):
        nqea.solve(ONE, **options)
    with pytest.raises(nqea.OptionError, match=message):
        nqea.compare(ONE, {"mine": options})

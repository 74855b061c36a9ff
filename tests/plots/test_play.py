import base64
import json
import re
import zlib

import pytest

import nqea

INSTANCE = nqea.from_recipe("table-v-50")


def unpacked(page):
    return json.loads(zlib.decompress(base64.b64decode(re.search('"data">(.*?)<', page)[1])))


def played(results):
    return unpacked(nqea.play(results)._page)["played"]


def guess(problem, rng):
    while True:
        problem.evaluate(rng.random(problem.size) < 0.5)


def test_a_saved_player_of_the_opening_run_fits_in_a_mail(tmp_path):
    nqea.play(nqea.solve(nqea.from_recipe("table-v-200"), "faithful")).save(tmp_path / "run.html")
    assert 1e6 < (tmp_path / "run.html").stat().st_size <= 2.5e6


def test_lanes_without_chances_have_a_line_but_no_strip():
    runs = {a: nqea.solve(INSTANCE, algorithm=a, iterations=5) for a in ("annealing", "pbil")}
    parts = played(runs | {"mine": nqea.solve(INSTANCE, algorithm=guess, iterations=9)})["parts"]
    lines = [trace for trace in parts["race"]["figure"]["data"] if "meta" in trace]
    assert [trace["x"][-1] for trace in lines] == [106, 106, 190]
    assert len(parts["race-qubits"]["figure"]["data"]) == 1
    assert played(runs["annealing"])["parts"]["run"]["panels"] == ["race", "race-reach"]


@pytest.mark.parametrize(("algorithm", "views"), [("qea", 3), ("annealing", 1), (guess, 1)])
def test_any_algorithms_result_has_its_plots(algorithm, views):
    result = nqea.solve(INSTANCE, algorithm=algorithm, iterations=5)
    assert nqea.plot(result).data[-1].y[-1] == result.profit
    for view in ("best_profit", "qubits_now", "qubit_history")[:views]:
        assert nqea.plot(result, view).data
    with pytest.raises(nqea.OptionError, match="here it can be one of best_profit"):
        nqea.plot(result, "settling")


def test_a_paused_run_does_not_hold_back_the_others():
    (paused := nqea.Run(INSTANCE)).advance(2)
    whole = nqea.solve(INSTANCE, iterations=9)
    run = played({"a": paused.result(), "b": whole})["parts"]["run"]
    assert (run["recorded"], bool(run["ending"])) == (whole.evaluations, True)


def test_names_stay_text_in_the_page_and_its_charts():
    name = "</script><b>%{y}"
    page = nqea.play({name: nqea.solve(INSTANCE, iterations=1, algorithm="qea")})._page
    charts = unpacked(page)["played"]["parts"]
    assert name not in page
    assert charts["race"]["figure"]["data"][-1]["name"] == "&lt;/script&gt;&lt;b&gt;%&#123;y}"
    assert name not in charts["race-qubits"]["figure"]["layout"]["annotations"][0]["text"]


def test_what_cannot_be_played_is_named():
    run = nqea.solve(INSTANCE, iterations=1)
    with pytest.raises(nqea.InputError, match="'b' is a run on another instance than 'a'"):
        nqea.play({"a": run, "b": nqea.solve(nqea.from_recipe("tiny"))})
    with pytest.raises(TypeError, match=r"pass run\.result"):
        nqea.play(nqea.Run(INSTANCE))
    with pytest.raises(nqea.InputError, match="no result"):
        nqea.play({})

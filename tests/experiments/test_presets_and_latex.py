import nqea
from nqea.experiments.judge.from_table import TableResults
from nqea.experiments.judge.words import scope
from nqea.experiments.latex import summary_as_latex

INSTANCE = nqea.generate(30)


def runs(configurations):
    return nqea.compare(INSTANCE, configurations, seeds=2, iterations=3)


def test_a_verdict_names_the_preset_even_where_it_was_left_out():
    plain = runs("schedules")
    assert "NQEA has the preset paper (Extra crossover)." in nqea.verdict(plain).sentence
    assert "preset paper" in scope(TableResults(plain))
    mixed = runs({"a": {"preset": "elite"}, "b": {}, "c": {"trials": 2}, "d": {"algorithm": "qea"}})
    assert "preset elite in “a”, and paper in “b” and 1 more." in nqea.verdict(mixed).sentence
    rivals = runs({name: {"algorithm": name} for name in ("qea", "pbil")})
    assert "NQEA has" not in nqea.verdict(rivals).sentence


def test_names_stay_text_in_latex():
    table = summary_as_latex(TableResults(runs({"[1] \\input{x}_&\n\n50% 0.1π": {}, "α≤Ω": {}})))
    rows = [line for line in table.splitlines() if line.endswith(r"\\")]
    assert [row.count(" & ") for row in rows] == [5, 5, 5]
    assert r"\raggedright [1] \textbackslash{}input\{x\}\_\& 50\% 0.1$\pi$ & " in table
    assert r"$\alpha$$\le$$\Omega$ & " in table
    assert "preset paper" in table

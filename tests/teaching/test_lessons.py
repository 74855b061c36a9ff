"""What the Learn page says of each experiment holds on its own seeds, and on as many others."""

import pytest

import nqea
from nqea.instances.samples import sample
from nqea.teaching.lessons import LESSONS, SAMPLE, SEEDS


@pytest.fixture(params=[range(SEEDS), range(1000, 1000 + SEEDS)], ids=["shown", "others"])
def gaps(request):
    def of(title):
        runs = nqea.compare(sample(SAMPLE), LESSONS[title].configurations, request.param)
        return dict(list(runs.groupby("configuration")["gap_percent"]))

    return of


def test_no_exploration(gaps):
    gap = gaps("No exploration")
    assert gap["NO2 alone"].mean() > 2 * gap["NO1 and NO2"].mean()
    assert gap["NO1 alone"].mean() < gap["NO1 and NO2"].mean() + 0.05


def test_too_high_a_learning_rate(gaps):
    gap = gaps("Too high a learning rate")
    assert gap["NO2 alone, 0.2π"].mean() > 2 * gap["NO2 alone, 0.001π"].mean()
    assert gap["Both, 0.2π"].mean() < gap["Both, 0.001π"].mean() + 0.02


def test_the_pseudo_code_as_printed(gaps):
    gap = gaps("The pseudo-code as printed")
    assert gap["As printed"].mean() > 10
    for fix in ("+ repair counts pairs", "+ cross every trial"):
        assert 5 < gap[fix].mean() < gap["As printed"].mean()
    assert gap["Both, and refill"].max() < 1


def test_qubits_against_random_sampling(gaps):
    gap = gaps("Qubits against random sampling")
    assert gap["Fair coin"].mean() > 10 * gap["NQEA"].mean()
    assert gap["95 % coin"].mean() == pytest.approx(gap["NQEA"].mean(), abs=0.04)

import math

import numpy as np
import pytest
from scipy import stats

from nqea.kernels.random import seeded
from nqea.solver import qubits

RATE = 0.001 * math.pi


def bits(*values):
    return np.array(values, np.uint8)


def angles_for(*probabilities):
    return np.arcsin(np.sqrt(probabilities))


def test_table_i():
    alphas = [0.17, 0.78, 0.72, 0.41, 0.89, 0.36]
    draws = [0.24, 0.07, 0.68, 0.92, 0.15, 0.79]
    observed = [qubits.observed_bit(math.acos(a), r) for a, r in zip(alphas, draws, strict=True)]
    # The paper prints 0 in the third column, against its own rule: 0.68 ≥ 0.72².
    assert observed == [1, 0, 1, 1, 0, 1]


@pytest.mark.parametrize(
    ("best_lead", "observed", "best", "printed_turn"),
    [
        (5, 0, 0, 0),
        (-5, 1, 1, 0),
        (5, 1, 0, RATE),
        (5, 0, 1, -RATE),
        (-5, 1, 0, -RATE),
        (-5, 0, 1, RATE),
        (0, 1, 0, 0),
        (0, 0, 1, 0),
    ],
)
def test_table_iv(best_lead, observed, best, printed_turn):
    angles = np.array([0.7])
    qubits.no3(angles, bits(observed), bits(best), best_lead, RATE)
    # The printed signs turn toward α, the amplitude of 0; our angle grows toward 1.
    assert angles[0] == pytest.approx(0.7 - printed_turn)


def test_no3_stops_at_the_poles():
    angles = np.array([0.01, qubits.ONE - 0.01])
    qubits.no3(angles, bits(1, 0), bits(0, 1), 1, 0.5)
    assert angles.tolist() == [0, qubits.ONE]


def test_probability_is_sine_squared():
    angles = np.linspace(0, qubits.ONE, 101)
    assert [qubits.probability(a) for a in angles] == pytest.approx(np.sin(angles) ** 2, abs=1e-11)


def test_observation_follows_the_starting_probabilities():
    greedy = np.repeat(bits(1, 0), 20_000)
    observed = np.empty_like(greedy)
    qubits.observe(qubits.initial_angles(greedy), observed, seeded(1))
    assert observed.reshape(2, -1).mean(axis=1) == pytest.approx([0.8, 0.2], abs=0.01)


def test_no1_is_uniform_on_either_side_with_even_odds():
    angles, moved = np.full(20_000, 0.4), np.empty(20_000)
    qubits.no1(angles, moved, seeded(2))
    assert np.mean(moved < 0.4) == pytest.approx(0.5, abs=0.01)
    assert stats.kstest(moved[moved < 0.4], "uniform", (0, 0.4)).pvalue > 0.01
    assert stats.kstest(moved[moved >= 0.4], "uniform", (0.4, qubits.ONE - 0.4)).pvalue > 0.01


def test_no2_is_uniform_between_the_qubit_and_the_best_bit():
    angles, moved = np.full(20_000, 0.4), np.empty(20_000)
    best = np.repeat(bits(0, 1), 10_000)
    qubits.no2(angles, best, moved, seeded(3))
    assert stats.kstest(moved[best == 0], "uniform", (0, 0.4)).pvalue > 0.01
    assert stats.kstest(moved[best == 1], "uniform", (0.4, qubits.ONE - 0.4)).pvalue > 0.01


def test_step_12_moves_only_qubits_on_which_all_agree():
    angles = angles_for(0.6, 0.6, 0.6, 0.4, 0.4)
    no1, no2 = angles_for(0.9, 0.3, 0.9, 0.1, 0.1), angles_for(0.7, 0.9, 0.9, 0.2, 0.6)
    qubits.reinforce(angles, bits(1, 1, 0, 0, 0), no1, no2, qubits.EVEN)
    assert np.sin(angles) ** 2 == pytest.approx([0.9, 0.6, 0.6, 0.1, 0.4])


def test_step_12_on_settled_strings_needs_both_to_have_settled():
    angles = angles_for(0.6, 0.6, 0.4, 0.4, 0.4)
    no1, no2 = angles_for(0.99, 0.99, 0.99, 0.01, 0.01), angles_for(0.985, 0.97, 0.99, 0.015, 0.03)
    qubits.reinforce(angles, bits(1, 1, 1, 0, 0), no1, no2, qubits.SETTLED)
    assert np.sin(angles) ** 2 == pytest.approx([0.99, 0.6, 0.4, 0.01, 0.4])


def test_settled_count_and_entropy():
    assert qubits.count_settled(angles_for(0, 0.019, 0.021, 0.5, 0.979, 0.981, 1)) == 4
    assert qubits.mean_entropy(angles_for(0, 0.5, 1, 0.5)) == pytest.approx(0.5)

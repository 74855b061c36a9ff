import numpy as np
import pytest

import nqea

ANGLES = np.linspace(0, np.pi / 2, 9)
BITS = np.arange(9) % 2
RNG = np.random.default_rng(0)


def draws(operator, *arguments):
    rng = np.random.default_rng(1)
    return np.array([operator(*arguments, rng) for _ in range(4000)])


def test_observation_follows_the_sine_squared():
    assert draws(nqea.observe, ANGLES).mean(0) == pytest.approx(np.sin(ANGLES) ** 2, abs=0.03)


def test_no1_goes_halfway_to_either_pole_on_average():
    moved = draws(nqea.no1, ANGLES)
    assert moved.mean(0) == pytest.approx((ANGLES + np.pi / 4) / 2, abs=0.03)
    assert (moved > ANGLES).mean(0)[1:-1] == pytest.approx(0.5, abs=0.03)


def test_no2_goes_only_toward_the_best():
    moved, poles = draws(nqea.no2, ANGLES, BITS), BITS * np.pi / 2
    assert moved.mean(0) == pytest.approx((ANGLES + poles) / 2, abs=0.03)
    assert (np.abs(moved - poles) <= np.abs(ANGLES - poles)).all()


@pytest.mark.parametrize(("profit", "turn"), [(1.25, 0.1), (1.5, 0), (np.float32(1.75), -0.1)])
def test_no3_turns_toward_the_fitter_where_the_two_differ(profit, turn):
    turned = nqea.no3([0.5, 0.5, 0.5, 0.5], ([0, 1, 0, 1], profit), ([1, 0, 0, 1], 1.5), 0.1)
    assert turned == pytest.approx([0.5 + turn, 0.5 - turn, 0.5, 0.5])


def test_arguments_stay_as_they_are_and_a_seed_repeats():
    def results(angles, bits):
        rng = np.random.default_rng(5)
        made = nqea.observe(angles, rng), nqea.no1(angles, rng), nqea.no2(angles, bits, rng)
        return np.array([*made, nqea.no3(angles, (1 - BITS, 1), (bits, 2))])

    angles, bits = ANGLES.copy(), BITS.astype(np.uint8)
    expected = results(angles, bits)
    assert (angles == ANGLES).all() and (bits == BITS).all()
    assert (results(list(ANGLES), list(BITS == 1)) == expected).all()
    assert results(ANGLES.astype(np.float32).repeat(2)[::2], BITS * 1.0) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("operator", "arguments", "message"),
    [
        (nqea.observe, ([0.1, 45], RNG), r"angles\[1\] is 45.0; expected radians"),
        (nqea.observe, ([np.nan], RNG), r"angles\[0\] is nan"),
        (nqea.no1, (np.ones((2, 3)), RNG), r"shape \(2, 3\)"),
        (nqea.no1, (ANGLES, 0), "rng is 0"),
        (nqea.no2, (ANGLES, BITS[1:], RNG), r"best has the shape \(8,\); expected \(9,\)"),
        (nqea.no3, (ANGLES, BITS, (BITS, 1)), r"observed must be a pair \(bits, profit\)"),
        (nqea.no3, (ANGLES, (BITS, 1), (BITS, 2), -1), "learning_rate is -1"),
    ],
)
def test_bad_input_is_named(operator, arguments, message):
    with pytest.raises(nqea.InputError, match=message):
        operator(*arguments)

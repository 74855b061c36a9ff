"""A seed's run is part of the interface: published results must stay reproducible."""

import pytest

import nqea

SPARSE, DENSE, WIDE = (60, 100, 4, 1), (100, 100, 100, 2), (40, 10**6, 50, 3)


@pytest.mark.parametrize(
    ("preset", "parameters", "expected"),
    [
        ("paper", SPARSE, (8614, 4201, 1528938, 587040339)),
        ("paper", DENSE, (220318, 4201, 35823576, 737342953)),
        ("paper", WIDE, (347089519, 4201, 68151127909, 438822151)),
        ("literal", SPARSE, (7704, 2204, 1207144, 627193823)),
        ("literal", DENSE, (182632, 2208, 31482233, 758213684)),
        ("literal", WIDE, (342788279, 2203, 51657508525, 437661178)),
    ],
)
def test_a_seed_gives_the_run_that_it_always_has(preset, parameters, expected):
    result = nqea.solve(nqea.generate(*parameters), preset, seed=3, iterations=200)
    observed, qubits = result.history["current_profit"].sum(), result.probabilities.sum() * 65535
    assert (result.profit, result.evaluations, observed, round(qubits)) == expected

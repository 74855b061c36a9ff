"""A CPLEX LP file, which Gurobi, CPLEX, SCIP and dimod read. ``model.py`` reads it here."""

import json
from collections.abc import Iterable, Iterator
from itertools import islice

import numpy as np

from nqea.files.formats.lines import spelled
from nqea.files.formats.matrix import upper_rows
from nqea.instances.instance import Instance

_TERMS_A_LINE = 6  # some readers take no more than 255 characters


def write(instance: Instance) -> Iterator[str]:
    """Item i is the variable xi, as the format allows few names. Comments give the items' own."""
    variables = [f"x{item}" for item in range(instance.size)]
    yield f"\\ Quadratic knapsack: {_comment(instance.name)}"
    for variable, name in zip(variables, instance.item_names or (), strict=False):
        yield f"\\ {variable} is {_comment(name)}"
    yield from ("Maximize", " profit:")
    yield from _wrapped(_terms(instance.item_profits, variables))
    if instance.pair_units().nnz:
        yield " + ["
        yield from _wrapped(_pair_terms(instance))
        yield " ] / 2"
    yield from ("Subject To", " capacity:")
    yield from _wrapped(_terms(instance.weights, variables))
    yield from (f" <= {instance.capacity}", "Binary")
    yield from _wrapped(variables)
    yield "End"


def _terms(values: np.ndarray, variables: list[str]) -> Iterator[str]:
    return map("+ {} {}".format, spelled(values), variables)


def _pair_terms(instance: Instance) -> Iterator[str]:
    """Doubled, as the format halves what stands in the brackets."""
    for item, row in enumerate(upper_rows(instance)):
        offsets = np.flatnonzero(row[1:]) + 1
        yield from _terms(2 * row[offsets], [f"x{item} * x{other}" for other in offsets + item])


def _wrapped(terms: Iterable[str]) -> Iterator[str]:
    terms = iter(terms)
    while line := " ".join(islice(terms, _TERMS_A_LINE)):
        yield f" {line}"


def _comment(text: str) -> str:
    return json.dumps(text)[:200]

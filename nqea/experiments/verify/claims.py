"""Checks on what a file says: its numbers, its instance and optimum, and what its names mean."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any

import numpy as np

from nqea.exact.prove import solve_exact
from nqea.experiments.plan.catalogue import SETS, ablations_of
from nqea.experiments.plan.configuration import Configuration, configuration_from, described
from nqea.experiments.plan.spelling import spell_value
from nqea.files.recipes import from_recipe, from_recipe_if_same
from nqea.files.samples import CLIQUE_SAMPLE, sample_optimum
from nqea.instances.instance import Instance
from nqea.running.algorithms import ALGORITHMS
from nqea.solver.options import APP_PRESET, PRESET_WORDS
from nqea.words import amount

TIMED = "A run with a time limit depends on the machine, and cannot be repeated."
_PROOF_SECONDS = 3
_DRAWN = r"\n.*\(density (\d+) %, seed (\d+)\).*"
_RECIPES = {  # by our names and origins. The capacity is set afterwards, so any will do here.
    r"Table V, (\d+) items\n.*": r"table-v-\1",
    r"Hidden clique, 100 items\n.*": CLIQUE_SAMPLE,
    r"pisinger_(\d+)_(\d+)_(\d+)_(\d+)\n.*": r"pisinger-\1-\2-\3-\4-1",
    rf"Planted clique, (\d+) of (\d+) nodes{_DRAWN}": r"clique-\2-\1-\3-\4",
    rf"Densest subgraph, (\d+) nodes{_DRAWN}": r"subgraph-\1-2-\2-\3",
    r"Airport sites, (\d+) towns\n.*\(seed (\d+)\).*": r"airports-\1-1-\2",
    r"Satellite stations, (\d+) towns\n.*\(seed (\d+)\).*": r"satellites-\1-1-\2",
}


class Differs(Exception):
    """The file says something that is not so."""


class Unchecked(Exception):
    """The file says something that cannot be checked."""


def same(what: str, saved: Any, again: Any, rounding: float = 0) -> None:
    """Of two values, or two columns or tables of them."""
    old, new = np.asarray(saved), np.asarray(again)
    if old.shape != new.shape:
        raise Differs(
            f"{what} has {old.size:,} values in the file, and {new.size:,} when run again."
        )
    wrong = np.abs(old.astype(float) - new) > rounding if rounding and old.ndim else old != new
    for place in map(tuple, np.argwhere(wrong)[:1]):
        where = f" in row {place[0]:,}" if place else ""
        raise Differs(
            f"{what}{where} is {old[place]} in the file, and {new[place]} when run again."
        )


def check_instance(instance: Instance, recipe: str | None) -> None:
    """``recipe`` is the file's word. An opened instance keeps it only if it is true."""
    if recipe and not instance.recipe:
        raise Differs(f"The instance is not the one that its recipe, {recipe}, makes.")
    for pattern, named in _RECIPES.items():
        match = re.fullmatch(pattern, f"{instance.name}\n{instance.origin}", re.DOTALL)
        if match and match.expand(named) != instance.recipe:
            alike = f"{match.expand(named)}-capacity-{Decimal(str(instance.capacity)):f}"
            if from_recipe_if_same(alike, instance) is instance:
                raise Differs(f"The instance is named “{instance.name}”, but has other numbers.")


def check_optimum(instance: Instance) -> None:
    """Gaps are measured from it. One that is only called the best known may be too low."""
    stated, recipe = instance.best_known, instance.recipe
    if stated is None:
        return
    made = from_recipe(recipe).best_known if recipe else None
    if (low := made or sample_optimum(instance)) is None:
        proof = solve_exact(instance, _PROOF_SECONDS)
        low, high = proof.profit, proof.bound
    else:
        high = low
    claim = f"The file gives {amount(stated)} as the optimum of “{instance.name}”, but"
    if stated > high:
        raise Differs(f"{claim} no selection earns more than {amount(high)}.")
    if stated < low and (instance.proven or recipe):
        raise Differs(f"{claim} a selection earns {amount(low)}.")
    if stated > low:
        raise Unchecked(f"{claim} a search of {_PROOF_SECONDS} s found only {amount(low)}.")


def check_names(configurations: Sequence[Configuration]) -> None:
    """Swapping two names turns a verdict round, and changes no run."""
    words = {each.name: set(_words_for(each)) for each in configurations}
    meant = {word: name for name, fitting in words.items() for word in fitting}
    for name, fitting in words.items():
        for part in (name, *re.split("[,:] ", name), *(w for w in name.split() if "=" in w)):
            if part in meant and part not in fitting:
                raise Differs(f"The name “{name}” describes the settings of “{meant[part]}”.")


def _words_for(configuration: Configuration) -> Iterator[str]:
    """Whatever the app or the command might call it."""
    algorithm, values = configuration.algorithm, configuration.values()
    yield ALGORITHMS[algorithm].label
    if preset := values.get("preset"):
        yield from (preset, PRESET_WORDS[preset].label)
    for option, value in values.items():
        if value is not None:
            yield described(algorithm, {option: value})
            yield f"{option}={spell_value(option, value)}"
    for listed in (*SETS.values(), ablations_of(preset or APP_PRESET)):
        for name, options in listed.items():
            meant = configuration_from(name, options)
            if meant.algorithm == algorithm and meant.options.items() <= values.items():
                yield name

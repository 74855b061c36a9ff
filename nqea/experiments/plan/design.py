"""An experiment's design: instances × configurations × seeds, on one budget."""

import hashlib
import itertools
import json
import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from numbers import Real
from typing import Any, NamedTuple

from nqea.errors import OptionError
from nqea.experiments.plan.catalogue import FIG_3, SETS
from nqea.experiments.plan.configuration import (
    Configuration,
    configuration_from,
    described,
)
from nqea.instances.instance import Instance
from nqea.running.algorithms import FUNCTION, NQEA, defaults_of, options_of
from nqea.solver.options import OPTIONS, TABLE_III, Option
from nqea.solver.schedule import compact

Configurations = str | Mapping[str, Mapping[str, Any]] | None

SEEDS = Option("seeds", "Seeds", "whole", 30, "Runs of each configuration.", low=1, high=10**6)
ITERATIONS = Option(
    "iterations",
    "Budget (iterations)",
    "whole",
    OPTIONS["iterations"].default,
    "Every run may value as many solutions as the paper preset does in this many iterations.",
    low=1,
    high=10**8,
)
_FIRST_OPTIONS = {
    *("preset", "no1_share", "learning_rate", "iterations", "trials", "time_limit", "target"),
    *("start", "repair", "refill", "crossover", "step12", "stop_when_settled", "local_search"),
    "patience",
}
_ADDED_TO_RIVALS = {"time_limit", "patience", "group_size", "epsilon"}


class Task(NamedTuple):
    """One run. Equal keys mean equal runs, in any experiment and under any name.

    A user's function is the exception. Its key holds its configuration's name and not its code.
    """

    key: str
    instance: int  # positions in the experiment
    cell: int
    seed: int


@dataclass(frozen=True)
class Design:
    """Make one with ``make_design``."""

    instances: tuple[Instance, ...]
    configurations: tuple[Configuration, ...]
    seeds: tuple[int, ...]
    iterations: int
    sweep: dict[str, tuple[Any, ...]]

    @cached_property
    def cells(self) -> tuple[Configuration, ...]:
        """What is run: each configuration with each combination of the swept values."""
        if not self.sweep:
            return self.configurations
        cells: list[Configuration] = []
        for base, *values in itertools.product(self.configurations, *self.sweep.values()):
            swept = dict(zip(self.sweep, values, strict=True))
            name = described(base.algorithm, swept)
            if len(self.configurations) > 1:
                name = f"{base.name}, {name}"
            name = unused_name(name, (cell.name for cell in cells))
            cells.append(configuration_from(name, base.as_given() | swept))
        return tuple(cells)

    @cached_property
    def run_options(self) -> tuple[dict[str, Any], ...]:
        """For each cell, every option of its runs but the seed."""
        return tuple(cell.within(self.iterations) for cell in self.cells)

    @cached_property
    def lengths(self) -> tuple[int | None, ...]:
        """For each cell, the iterations of its runs. A rival's are those of its budget."""
        own = (cell.has_own_limit and cell.options.get("iterations") for cell in self.cells)
        pairs = zip(self.run_options, own, strict=True)
        return tuple(each.get("iterations", length or self.iterations) for each, length in pairs)

    @cached_property
    def instance_names(self) -> tuple[str, ...]:
        """The instances' names, numbered where they are missing or repeated."""
        names: list[str] = []
        for position, instance in enumerate(self.instances, 1):
            names.append(unused_name(instance.name or f"Instance {position}", names))
        return tuple(names)

    @property
    def is_grid(self) -> bool:
        """Whether this is one configuration swept over NO1 shares and learning rates.

        Each value is fixed, but a share may be the paper's five stages.
        """
        return (
            len(self.configurations) == 1
            and self.configurations[0].algorithm == NQEA
            and list(self.sweep) == ["no1_share", "learning_rate"]
            and all(isinstance(s, float) or s == TABLE_III for s in self.sweep["no1_share"])
            and all(isinstance(rate, float) for rate in self.sweep["learning_rate"])
        )

    @property
    def size(self) -> int:
        """The number of runs."""
        parts = (self.instances, self.configurations, *self.sweep.values(), self.seeds)
        return math.prod(map(len, parts))

    def tasks(self) -> Iterator[Task]:
        """Seed by seed, so that an unfinished experiment is a smaller one, and still balanced."""
        for seed in self.seeds:
            for (instance, cell), stem in self._key_stems.items():
                yield Task(f"{stem}-{seed}", instance, cell, seed)

    @cached_property
    def _key_stems(self) -> dict[tuple[int, int], str]:
        algorithms = (cell.algorithm for cell in self.cells)
        stems, keyed = {}, list(map(_keyed, algorithms, self.run_options))
        for row, instance in enumerate(self.instances):
            for column, cell in enumerate(self.cells):
                run = [instance.fingerprint, cell.algorithm, keyed[column]]
                text = json.dumps(run, sort_keys=True)
                stems[row, column] = hashlib.sha256(text.encode()).hexdigest()[:16]
        return stems


def make_design(
    instances: Instance | Iterable[Instance],
    configurations: Configurations = None,
    seeds: int | Iterable[int] = SEEDS.default,
    iterations: int = ITERATIONS.default,
    sweep: Mapping[str, Iterable[Any]] | None = None,
) -> Design:
    """Check the arguments of ``compare``."""
    if configurations is None:
        configurations = {"NQEA": {}} if sweep else FIG_3
    bases = checked_configurations(configurations)
    return Design(
        _checked_instances(instances),
        bases,
        _checked_seeds(seeds),
        ITERATIONS.checked(iterations),
        {name: _checked_axis(bases, name, values) for name, values in (sweep or {}).items()},
    )


def checked_configurations(given: Configurations) -> tuple[Configuration, ...]:
    chosen = SETS.get(given) if isinstance(given, str) else given
    if not isinstance(chosen, Mapping) or not chosen:
        raise OptionError(
            f"configurations is {given!r}; expected one of {', '.join(SETS)}, "
            "or a dict from names to options, with one entry or more."
        )
    return tuple(configuration_from(name, given) for name, given in chosen.items())


def unused_name(wanted: str, taken: Iterable[str]) -> str:
    names = set(taken)
    numbered = (f"{wanted} ({number})" for number in itertools.count(2))
    return next(name for name in itertools.chain([wanted], numbered) if name not in names)


def _keyed(algorithm: str, options: dict[str, Any]) -> dict[str, Any]:
    """An option added since the first release counts only when it is not at its default.

    Adding an option then changes no key, and older checkpoints still fit.
    """
    if "own" in options:
        options = options | {"own": options["own"].name}
    if algorithm == FUNCTION:
        return options
    defaults = defaults_of(algorithm)
    first = _FIRST_OPTIONS if algorithm == NQEA else defaults.keys() - _ADDED_TO_RIVALS
    unset = [name for name in defaults.keys() - first if options[name] == defaults[name]]
    return {name: value for name, value in options.items() if name not in unset}


def _checked_instances(given: Any) -> tuple[Instance, ...]:
    instances = tuple(given) if isinstance(given, Iterable) else (given,)
    if not all(isinstance(instance, Instance) for instance in instances):
        raise TypeError("Expected an nqea.Instance or several; nqea.read_instance opens a file.")
    if not instances:
        raise OptionError("An experiment needs at least one instance.")
    return instances


def _checked_seeds(given: Any) -> tuple[int, ...]:
    if isinstance(given, Real | str) or not isinstance(given, Iterable):
        return tuple(range(SEEDS.checked(given)))
    seeds = tuple(OPTIONS["seed"].checked(seed) for seed in given)
    if not seeds or len(set(seeds)) < len(seeds):
        raise OptionError("seeds must be a count, or list one seed or more, each once.")
    return seeds


def _checked_axis(bases: tuple[Configuration, ...], name: str, values: Any) -> tuple[Any, ...]:
    listed = [] if isinstance(values, str) or not isinstance(values, Iterable) else list(values)
    if not listed or any(value is None for value in listed):
        raise OptionError(f"The sweep of {name} is {values!r}; expected a list of values.")
    if name == "algorithm" or (name == "operators" and bases[0].algorithm == NQEA):
        raise OptionError(f"A sweep varies options; give each value of {name} a configuration.")
    for base, value in itertools.product(bases, listed):
        configuration_from(base.name, base.as_given() | {name: value})
    if any(base.algorithm == FUNCTION for base in bases):
        return tuple(listed)
    option = options_of(bases[0].algorithm)[name]
    checked = (compact(option.checked(value)) for value in listed)
    return tuple({id(each) if callable(each) else each: each for each in checked}.values())

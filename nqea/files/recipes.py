"""Short URL-safe names from which a sample or a generated instance is made again."""

import re
from contextlib import suppress
from decimal import Decimal
from typing import Any

from nqea.errors import InstanceError
from nqea.files.formats.lines import quoted
from nqea.files.samples import SAMPLE_TITLES, sample
from nqea.instances.generators import GENERATORS, Generator
from nqea.instances.instance import Instance
from nqea.instances.units import Number

_VALUE = re.compile(r"[0-9]{1,10}(\.[0-9]{1,400})?")
_CAPACITY = re.compile(r"-capacity-([0-9]{1,309})(\.[0-9]{1,400})?$")


def from_recipe(text: str) -> Instance:
    """The instance whose ``recipe`` is ``text``, such as "tiny" or "pisinger-100-100-100-2"."""
    if ending := _CAPACITY.search(text):
        capacity = float(ending[1] + ending[2]) if ending[2] else int(ending[1])
        return at_capacity(_made(without_capacity(text)), capacity)
    return _made(text)


def at_capacity(instance: Instance, capacity: Number) -> Instance:
    """``with_capacity``, with a recipe such as "tiny-capacity-9" if the instance has one."""
    other = instance.with_capacity(capacity)
    if instance.recipe and other is not instance:
        spelled = f"{Decimal(str(other.capacity)):f}"
        other.recipe = f"{without_capacity(instance.recipe)}-capacity-{spelled}"
    return other


def without_capacity(text: str) -> str:
    return _CAPACITY.sub("", text)


def _made(text: str) -> Instance:
    if text in SAMPLE_TITLES:
        return sample(text)
    generator, values = parse_recipe(text)
    return generator.make(**values)


def items_of(text: str) -> int:
    """How many items the recipe's instance has, without generating it."""
    if (text := without_capacity(text)) in SAMPLE_TITLES:
        return sample(text).size
    generator, values = parse_recipe(text)
    return generator.checked(**values)["items"]


def from_recipe_if_same(text: str, instance: Instance) -> Instance:
    """The recipe's instance if it poses the same problem, and otherwise ``instance`` itself.

    A file may name any recipe, so one that is far larger than the file's instance is not made.
    """
    with suppress(InstanceError):
        items = without_capacity(text)
        density = 0 if items in SAMPLE_TITLES else parse_recipe(items)[1].get("density", 100)
        profits = instance.size**2 * density / 100
        if items_of(text) == instance.size and profits <= 4 * instance.profit_units.nnz + 10**6:
            made = from_recipe(text)
            return made if made.fingerprint == instance.fingerprint else instance
    return instance


def parse_recipe(text: str) -> tuple[Generator, dict[str, Any]]:
    key, *words = text.split("-")
    if key not in GENERATORS:
        raise InstanceError(
            f"{quoted(text)} names no instance; expected a sample ({', '.join(SAMPLE_TITLES)}) "
            f"or a generator ({', '.join(GENERATORS)}) with its values."
        )
    generator = GENERATORS[key]
    names = [parameter.name for parameter in generator.parameters]
    needed = sum(parameter.default is not None for parameter in generator.parameters)
    if not needed <= len(words) <= len(names) or not all(map(_VALUE.fullmatch, words)):
        raise InstanceError(
            f"{quoted(text)} is not a whole recipe; expected {'-'.join([key, *names[:needed]])}, "
            f"as in {generator.recipe(generator.checked())}."
        )
    values = (float(word) if "." in word else int(word) for word in words)
    return generator, dict(zip(names, values, strict=False))

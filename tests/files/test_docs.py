import re
from pathlib import Path

import nqea
from nqea.files.read import read_bytes
from nqea.instances.generators import GENERATORS

PAGE = (Path(__file__).parents[2] / "docs" / "formats.md").read_text(encoding="utf-8")


def test_the_examples_are_the_instance_that_the_page_describes():
    described = nqea.Instance([[4, 14, 0], [0, 1, 8], [0, 0, 2]], [5, 2, 3], 7)
    examples = re.findall(r"```(?:csv|text|json)\n(.*?)```", PAGE, re.DOTALL)
    read = [read_bytes(example.encode(), "example").fingerprint for example in examples]
    assert read == [described.fingerprint] * 5


def test_the_page_gives_each_generators_defaults():
    for generator in GENERATORS.values():
        assert f"`{generator.recipe(generator.checked())}`" in PAGE

import pytest
from typer.testing import CliRunner

import nqea
from nqea.cli import build
from nqea.files.read import read_bytes
from nqea.files.recipes import from_recipe


def generate(*arguments):
    return CliRunner().invoke(build(), ["generate", *map(str, arguments)], catch_exceptions=False)


@pytest.mark.parametrize(
    ("arguments", "recipe"),
    [
        ("", "table-v-100"),
        ("--items 250 --coefficient-range 50 --density 50", "table-v-250"),
        ("--items 9 --index 1 --capacity-share 0.5", "pisinger-9-100-100-1-0.5"),
        ("clique --items 20 --k 5 --seed 3", "clique-20-5-30-3"),
        ("airports-9-0.5-2", "airports-9-0.5-2"),
    ],
)
def test_standard_output_is_the_instance(arguments, recipe):
    written, expected = (
        read_bytes(generate(*arguments.split()).stdout_bytes, ""),
        from_recipe(recipe),
    )
    assert (written.fingerprint, written.story) == (expected.fingerprint, expected.story)


def test_a_file_that_loses_the_map_says_so(tmp_path):
    result = generate("airports", "--output", tmp_path / "sites.csv")
    assert "does not keep the map" in result.stderr
    assert nqea.read_instance(tmp_path / "sites.csv").size == 60


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--items 0", "items is 0; expected a whole number from 1"),
        ("--k 3", "pisinger takes no k"),
        ("tiny --items 3", "takes no items"),
        ("moon", "names no instance"),
        ("--format xls", "expected one of json"),
    ],
)
def test_bad_input(arguments, message):
    with pytest.raises(nqea.InstanceError, match=message):
        generate(*arguments.split())

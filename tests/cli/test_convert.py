import pytest
from typer.testing import CliRunner

import nqea
from nqea.cli import build


@pytest.fixture
def convert(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "items.csv").write_text("name;weight;profit\nTent;5;4\nPoles;2;1.500\n")
    (tmp_path / "pairs.csv").write_text("a;b;profit\nTent;Poles;7\nPoles;Tent;7\n")
    return lambda line: CliRunner().invoke(build(), f"convert {line}", catch_exceptions=False)


def test_every_reading_flag_reaches_the_reader(convert):
    flags = "--capacity 7.5 --pairs pairs.csv --symmetric once --decimal point --encoding cp1250"
    assert convert(f"items.csv out.xlsx {flags}").output == ""
    written = nqea.read_instance("out.xlsx")
    assert (written.capacity, written.profit_of([0, 1])) == (7.5, 4 + 1.5 + 7)


def test_notes_go_to_standard_error(convert):
    result = convert("items.csv --format edge-list --capacity 7 --pairs pairs.csv --decimal comma")
    assert result.stdout == "2 3 int\n0 0 4\n0 1 14\n1 1 1500\n5 2\n7\n"
    assert "7 + 7 = 14" in result.stderr
    assert "does not keep the item names" in result.stderr


def test_a_question_names_the_flag_that_answers_it(convert):
    with pytest.raises(nqea.InstanceError, match="Use --decimal"):
        convert("items.csv")
    with pytest.raises(nqea.InstanceError, match="Use --capacity"):
        convert("items.csv --decimal point")


def test_the_input_is_never_overwritten(convert, tmp_path):
    with pytest.raises(nqea.InstanceError, match="the file being read"):
        convert("items.csv ./items.csv --decimal point --capacity 7")
    assert "1.500" in (tmp_path / "items.csv").read_text()

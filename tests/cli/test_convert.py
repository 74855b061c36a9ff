import pytest
from typer.testing import CliRunner

import nqea
from nqea.cli import build
from nqea.files.read import INPUT_FORMATS


@pytest.fixture
def convert(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "400")
    (tmp_path / "items.csv").write_text("name;weight;profit\nTent;5;4\nPoles;2;1.500\n")
    (tmp_path / "pairs.csv").write_text("a;b;profit\nTent;Poles;7\nPoles;Tent;7\n")
    return lambda line: CliRunner().invoke(build(), f"convert {line}", catch_exceptions=False)


def test_every_reading_flag_reaches_the_reader(convert):
    flags = "--capacity 6.5 --pairs pairs.csv --symmetric once --decimal point --encoding cp1250"
    assert convert(f"items.csv out.xlsx {flags}").output == ""
    written = nqea.read_instance("out.xlsx")
    assert (written.capacity, written.profit_of([0, 1])) == (6.5, 4 + 1.5 + 7)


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


def test_the_rule_has_its_flags(convert, tmp_path):
    items = "Capacity,6\nMax items,1\nweight,profit\n1,1\n2,2\n3,3\n"
    (tmp_path / "rule.csv").write_text(f"{items}\ni,j,yhdessä\n1,2,9\n", encoding="utf-8")
    with pytest.raises(nqea.InstanceError, match=r"unused\. Use --ignore-unused, or --pairs-are"):
        convert("rule.csv")
    with pytest.raises(nqea.InstanceError, match="Use --count-from 0 or --count-from 1"):
        convert("rule.csv --pairs-are-profits")
    result = convert(
        "rule.csv --pairs-are-profits --count-from 0 --ignore-unused --format edge-list"
    )
    assert "\n1 2 9\n" in result.stdout
    assert "'Max items 1' is not used" in result.stderr


def test_the_input_format_columns_and_rows_are_flags(convert, tmp_path):
    (tmp_path / "bare.txt").write_text("2 7\n5 4\n3 1\n")
    assert "\n5 3\n0\n\n0\n7\n4 1\n" in convert("bare.txt --input-format knapsack").stdout
    with pytest.raises(nqea.InstanceError, match="Use --columns weight=COLUMN"):
        convert("bare.txt --input-format table")
    pointed = convert("bare.txt --columns weight=A,profit=B --rows 2-3 --capacity 7 --format lp")
    assert "+ 4 x0 + 1 x1\nSubject To\n capacity:\n + 5 x0 + 3 x1\n <= 7" in pointed.stdout
    assert all(name in convert("--help").stdout for name in INPUT_FORMATS)


def test_the_input_is_never_overwritten(convert, tmp_path):
    with pytest.raises(nqea.InstanceError, match="the file being read"):
        convert("items.csv ./items.csv --decimal point --capacity 7")
    assert "1.500" in (tmp_path / "items.csv").read_text()

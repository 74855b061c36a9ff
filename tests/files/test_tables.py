import datetime
import io
import zipfile
from pathlib import Path

import pytest
from openpyxl import Workbook

import nqea
from nqea import InstanceError
from nqea.files.formats import content
from nqea.files.formats.choices import Choices
from nqea.files.formats.draft import ChoiceError
from nqea.files.read import File, read_bytes, read_draft

NAMES = ("Tent", "Poles", "Café stove")
EXPECTED = nqea.Instance([[1200, 14, 0], [0, 1, 8.5], [0, 0, 2]], [5, 2.5, 3], 8)
ITEMS = "name,weight,profit\nTent,5,1200\nPoles,2.5,1\nCafé stove,3,2\n"
PAIRS = "item 1,item 2,profit\nTent,Poles,14\nCafé stove,Poles,8.5\n"
MATRIX = ",Poles,Tent,Café stove\nCafé stove,8.5,,\nTent,14,,\nPoles,,,\n"
TABLE = (
    "name,weight,profit,Tent,Poles,Café stove\n"
    "Tent,5,1200,,14,\n"
    "Poles,2.5,1,,,8.5\n"
    "Café stove,3,2,,,\n"
)
HEADER, BODY = TABLE.split("\n", 1)
EUROPEAN = TABLE.replace(",", ";").replace(".", ",")
SYMMETRIC = TABLE.replace("1,,,8.5", "1,14,,8.5").replace("2,,,", "2,,8.5,")

SAME = {
    "plain": TABLE,
    "tabs": TABLE.replace(",", "\t"),
    "semicolons and decimal commas": EUROPEAN,
    "semicolons and decimal points": TABLE.replace(",", ";"),
    "thousands with points": EUROPEAN.replace("1200", "1.200"),
    "thousands with spaces": EUROPEAN.replace("1200", "1\xa0200,00 €"),
    "thousands with commas": TABLE.replace("1200", '"$1,200"'),
    "quoted decimal commas": TABLE.replace("2.5", '"2,5"').replace("8.5", '"8,5"'),
    "a line that names the separator": "sep=;\n" + EUROPEAN,
    "case and spacing": " Item Name ,WEIGHT (kg), Own_profit, TENT,poles ,CaféStove\n" + BODY,
    "accents as separate characters": HEADER + "\n" + BODY.replace("é", "e\u0301"),
    "a title": "My trip, by weight\n\n" + TABLE,
    "a title that is a number": "2025\n" + TABLE,
    "a title like a graph's comment": "C list\ncamping\n" + TABLE,
    "empty rows": TABLE.replace("\n", "\n,,,,,\n\n"),
    "a line break in an empty cell": TABLE.replace("2,,,", '2,,"\n",'),
    "spaces after separators": TABLE.replace(",", ", "),
    "units": HEADER + "\n,kg,€,,,\n" + BODY,
    "totals": TABLE + "Total,10.5,1203,,14,8.5\n",
    "a footnote": TABLE + "\nSource: my shed\n",
    "dashes and zeros": TABLE.replace("1200,,14,", "1200,x,14,-").replace("2,,,", "2,0,0,0"),
    "reversed columns": "\n".join(",".join(line.split(",")[::-1]) for line in TABLE.split("\n")),
    "a column of notes": TABLE.replace("\n", ",Shop\n"),
    "numbered columns": "name,weight,profit,1,2,3\n" + BODY,
    "an unlabelled column of names": TABLE.replace("name", ""),
    "own profits also on the diagonal": TABLE.replace("1200,,", "1200,1200,"),
    "own profits on the diagonal alone": "name,weight,Tent,Poles,Café stove\n"
    "Tent,5,1200\nPoles,2.5,14,1\nCafé stove,3,0,8.5,2\n",
    "pairs below": ITEMS + "\n" + PAIRS,
    "a matrix below": ITEMS + "\n" + MATRIX,
}


def read(text, capacity=8, **choices):
    return read_bytes(text.encode(), "table.csv", capacity, **choices)


def read_two(first, second, **choices):
    files = [File("a.csv", first.encode()), File("b.csv", second.encode())]
    return read_draft(files, Choices(**choices)).instance(8)


def workbook(**sheets):
    book = Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        page = book.create_sheet(title)
        for row in rows:
            page.append(row)
    book.save(data := io.BytesIO())
    return data.getvalue()


def cells(text):
    def typed(cell):
        return float(cell) if cell[:1].isdigit() else cell or None

    return [[typed(cell) for cell in line.split(",")] for line in text.splitlines()]


def assert_expected(instance):
    assert (instance.fingerprint, instance.item_names) == (EXPECTED.fingerprint, NAMES)


@pytest.mark.parametrize("text", SAME.values(), ids=SAME)
def test_tables_as_people_make_them(text):
    assert_expected(read(text))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_encodings(encoding):
    assert_expected(read_bytes(TABLE.replace("\n", "\r\n").encode(encoding), "table.csv", 8))


@pytest.mark.parametrize(
    ("names", "encoding"),
    [
        (("Палатка", "Спальный мешок"), "cp1251"),
        (("Śpiwór", "Materac dmuchany mały"), "cp1250"),
        (("Stół", "Mały"), "cp1250"),
        (("2×3 m²", "£5 mug"), "cp1252"),
        (("テント", "寝袋とまくら"), "cp932"),
        (("帐篷", "睡袋和炉子"), "gb18030"),
        (("텐트", "침낭"), "cp949"),
        (("Σκηνή", "Υπνόσακος"), "cp1253"),
        (("Çadır", "Şişe"), "cp1254"),
        (("Größe", "Crème brûlée"), "cp1252"),
    ],
)
def test_a_code_page_is_guessed_and_the_guess_is_said(names, encoding):
    data = f"name,weight,profit\n{names[0]},1,2\n{names[1]},3,4\n".encode(encoding)
    guessed = read_bytes(data, "table.csv", 3)
    assert guessed.item_names == names
    assert encoding in guessed.notes[0]
    assert "UTF-8" not in read_bytes(data, "table.csv", 3, encoding=encoding).notes[0]


@pytest.mark.parametrize(
    "pairs",
    [
        PAIRS,
        PAIRS.split("\n", 1)[1],
        PAIRS.replace(",", ";").replace(".", ",").upper(),
        "Pairs\n\nbonus,from,to,why\n14,Tent,Poles,to stand\n8.5,Poles,Café stove,\n",
        PAIRS.replace("profit\n", "profit\n,,€\n").replace("Tent", "Ｔｅｎｔ"),
        MATRIX,
    ],
)
def test_pairs_in_a_second_file_in_either_order(pairs):
    items = ITEMS.replace(",", ";").replace(".", ",") if ";" in pairs else ITEMS
    assert_expected(read_two(items, pairs))
    assert_expected(read_two(pairs, items))


def test_workbooks():
    assert_expected(read_bytes(workbook(Sheet=cells("Capacity,8\n\n" + TABLE)), "book.xlsx"))
    for pairs in (PAIRS, MATRIX):
        book = workbook(
            About=[["Our trip"]], Two=cells(pairs), One=cells(ITEMS), Limits=[["Budget"], [8]]
        )
        instance = read_bytes(book, "book.xlsx")
        assert_expected(instance)
        assert instance.notes == ("Sheet 'About' is not used.",)


@pytest.mark.parametrize(
    "text",
    [
        "Capacity,8\n" + TABLE,
        "# Capacity: 8 kg\n" + TABLE,
        TABLE + "\nCapacity\n8\n",
        TABLE + "Max weight,8,,,,\n",
        HEADER + ",Capacity\n" + BODY.replace("\n", ",8\n"),
        HEADER + ",,Capacity,8\n" + BODY,
    ],
)
def test_the_capacity_is_found_around_the_table(text):
    assert_expected(read(text, capacity=None))


def test_a_missing_capacity_is_asked_for():
    with pytest.raises(ChoiceError, match="no capacity") as caught:
        read("Budget 2025\n" + TABLE, capacity=None)
    assert caught.value.choice == "capacity"


def test_no_pairs_is_a_plain_knapsack():
    instance = read(ITEMS)
    assert instance.profit_of([0, 1, 2]) == 1203
    assert "plain knapsack" in instance.notes[0]


def test_a_symmetric_table_says_how_it_counts_and_can_count_once():
    both = read(SYMMETRIC)
    assert both.profit_of([0, 1]) == 1201 + 28
    assert "Tent and Poles together earn 14 + 14 = 28" in both.notes[0]
    assert_expected(read(SYMMETRIC, symmetric="once"))
    unrolled = PAIRS + "Poles,Tent,14\nPoles,Café stove,8.5\n"
    assert read_two(ITEMS, unrolled).fingerprint == both.fingerprint
    assert_expected(read(TABLE, symmetric="once"))
    with pytest.raises(InstanceError, match="Tent with Poles is 14 and the reverse is 15"):
        read(SYMMETRIC.replace("1,14", "1,15"), symmetric="once")


def test_a_number_that_reads_two_ways_is_asked_about_or_noted():
    text = "name;weight;profit\nTent;5;1.200\n"
    with pytest.raises(ChoiceError, match=r"C2 .*'1\.200' may be 1200 or 1\.2"):
        read(text)
    assert read(text, decimal="point").profit_of([0]) == 1.2
    assert read(text, decimal="comma").profit_of([0]) == 1200
    assert "'1,200' was read as 1.2" in read(text.replace(".", ",")).notes[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (TABLE.replace("2.5", "-2"), r"Cell B3 \(line 3\): found '-2' for the weight"),
        (TABLE.replace("2.5", ""), "B3 .*found nothing for the weight"),
        (TABLE.replace("8.5", "n/a"), "F3 .*found 'n/a' for a pair's profit"),
        (TABLE.replace("8.5", "NaN"), "F3 .*found 'NaN'"),
        (TABLE.replace("8.5", '"8,5"'), "F3 .*decimal comma, but '2.5' in cell B3"),
        (TABLE.replace("Poles,2.5", "Tent,2.5"), "A3 .*'Tent' is also in cell A2"),
        (TABLE.replace("Tent,Poles", "Tent,Pols"), "E1 .*'Pols' is not the name.*Is it 'Poles'"),
        (TABLE.replace("14,\n", "14\n"), "Line 2: found 5 cells; expected 6"),
        (TABLE.rsplit("Café", 1)[0], "F1 .*Is its row missing"),
        (TABLE.replace("1200,,", "1200,7,"), "C2 .*1200 here, but 7"),
        (ITEMS.replace("2.5", "2,5"), "Line 3: found 4 cells; expected 3"),
        (ITEMS.replace("Poles,2.5,1", "\nPoles"), "B4 .*found nothing for the weight"),
        (ITEMS.replace("weight", "colour"), "Line 1: .*expected a header with name, weight"),
        (HEADER, "no items"),
        ("name,weight,profit,1,2,3\n" + BODY.rsplit("Café", 1)[0], "D1 .*3 columns; expected 2"),
        ("\n".join(line.partition(",")[2] for line in TABLE.split("\n")), "look like a matrix"),
        (ITEMS + PAIRS.replace("Tent", "Tint"), "A6 .*'Tint' is not the name"),
        (ITEMS + PAIRS + "Poles,Tent,3\n", "Line 8: .*also paired in line 6"),
        (ITEMS + PAIRS.replace("8.5", "8,5"), "Line 7: found 4 cells"),
        (TABLE + PAIRS, "both in the matrix beside the items and in the table at line 5"),
        (PAIRS, "read together with its table of items"),
        ("name,weight,profit\n" + "a,1,1\n" * 10_002, "over the limit of 10,000"),
        ("name,weight,profit\n" + "a,heavy,high\n" * 11_000, "Line 10053: .*over the limit"),
        ("\n" * 10**6 + TABLE.replace("2.5", "x"), "line 1000003"),
        (TABLE.replace("Tent,5", '"Te\nnt",5').replace("2.5", "x"), "line 4"),
        ("a," * 20_000, "more cells than"),
    ],
    ids=lambda value: value[-30:],
)
def test_bad_input_names_the_cell_and_the_cause(text, message):
    with pytest.raises(InstanceError, match=message):
        read(text)


@pytest.mark.parametrize(
    ("cell", "found"),
    [
        ("=7*2", "a formula that was never"),
        ("#DIV/0!", "#DIV/0!"),
        (datetime.date(2025, 5, 1), "2025-05"),
        (True, "True"),
    ],
)
def test_a_workbook_cell_that_is_no_number_is_never_taken_for_zero(cell, found):
    rows = cells(TABLE)
    rows[1][4] = cell
    with pytest.raises(InstanceError, match=f"Sheet 'Kit', cell E2: found '{found}"):
        read_bytes(workbook(Kit=rows), "book.xlsx", 8)


def ods(rows):
    def cell(value):
        if value == "error":
            return (
                '<table:table-cell table:formula="of:=1/0" office:value-type="string" '
                'office:string-value="" calcext:value-type="error"><text:p>#DIV/0!</text:p>'
                "</table:table-cell>"
            )
        if isinstance(value, str):
            start = '<table:table-cell office:value-type="string">'
            return f"{start}<text:p>{value}</text:p></table:table-cell>"
        number = f' office:value-type="float" office:value="{value}"' if value else ""
        return f"<table:table-cell{number}/>"

    body = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr("content.xml", f'<table:table table:name="Kit">{body}</table:table>')
    return data.getvalue()


def test_xls_and_ods_are_read_and_their_errors_are_not_zeros():
    here, rows = Path(__file__).parent, cells("Capacity,8\n\n" + TABLE)
    assert_expected(nqea.read_instance(here / "kit.xls"))
    assert_expected(read_bytes(ods(rows), "kit.ods"))
    rows[3][4] = "error"
    for data in ((here / "kit_error.xls").read_bytes(), ods(rows)):
        with pytest.raises(InstanceError, match="Sheet 'Kit', cell E4: found 'an error"):
            read_bytes(data, "kit")


def test_a_sheet_can_be_chosen_and_a_table_away_from_the_corner_keeps_its_places():
    moved = [[], [], *([None, None, *row] for row in cells(TABLE))]
    book = workbook(Old=cells(ITEMS), New=moved)
    assert "Sheet 'New' is not used." in read_bytes(book, "book.xlsx", 8).notes
    assert_expected(read_bytes(book, "book.xlsx", 8, part="new", columns="weight=D", rows="4-6"))


def test_other_archives_and_oversized_workbooks_are_refused(monkeypatch):
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        archive.writestr("word/document.xml", "<p/>")
    with pytest.raises(InstanceError, match="not an xlsx or ods workbook"):
        read_bytes(data.getvalue(), "letter.docx")
    book = workbook(Kit=cells(TABLE))
    monkeypatch.setattr(type(content.LIMITS), "unpacked_bytes", len(book))
    with pytest.raises(InstanceError, match="over the limit"):
        read_bytes(book, "book.xlsx")

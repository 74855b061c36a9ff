"""Cells that a workbook shows otherwise than it stores them: hidden, or in percent."""

from nqea.files.formats.choices import Choices, spelled_rows
from nqea.files.formats.draft import ChoiceError


def check_display(choices: Choices) -> list[str]:
    """Ask where such a cell was used and may change the answer. Returns notes."""
    sheets, notes = choices.reading.sheets, []
    percents = {sheet.role(*cell): (sheet, cell) for sheet in sheets for cell in sheet.percents}
    if "pair" in percents and "profit" not in percents:
        choices.found["pairs_are_profits"] = choices.pairs_are_profits
        if not choices.pairs_are_profits:
            sheet, cell = percents["pair"]
            problem = "this pair's number is shown in percent, so it may not be an amount to add."
            raise ChoiceError(sheet.sentence(*cell, problem), "pairs_are_profits")
    for sheet, area in [(each, area) for each in sheets for area in each.areas]:
        if not (hidden := [number for number in sheet.hidden if number in area.rows]):
            continue
        if area.role == "weight" and not (choices.spans or choices.found["turned"]):
            choices.found["rows"] = shown = spelled_rows(sorted({*area.rows} - {*hidden}))
            problem = (
                f"this row is hidden. Give the rows that are items: {shown or 'none'} without "
                f"hidden rows, or {choices.reading.rows} with them."
            )
            raise ChoiceError(sheet.sentence(hidden[0], None, problem), "rows")
        if area.role in ("pair", "capacity"):
            notes.append(sheet.sentence(hidden[0], None, "this row is hidden, but is used."))
    return notes

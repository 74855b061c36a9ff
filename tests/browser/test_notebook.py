"""The notebook runs in a real kernel, and what it shows plays in a browser with no network."""

from pathlib import Path

import nbclient
import nbformat
from playwright.sync_api import expect

import nqea
from tests.browser.actions import button, chart, metric

NOTEBOOK = Path(__file__).parents[2] / "docs" / "notebook.ipynb"


def test_the_notebooks_player_plays_beside_another_without_disturbing_it(new_tab, tmp_path):
    notebook = nbformat.read(NOTEBOOK, 4)
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert not any(cell.outputs for cell in cells)
    nbclient.execute(notebook, cwd=tmp_path, timeout=600)
    outputs = [output for cell in cells for output in cell.outputs]
    assert not [output.text for output in outputs if output.get("name") == "stderr"]
    assert "application/vnd.plotly.v1+json" in outputs[-1].data

    result = nqea.solve(nqea.from_recipe("table-v-50"), "faithful", iterations=30)
    html = (
        f"<!doctype html>{cells[1].outputs[0].data['text/html']}{nqea.play(result)._repr_html_()}"
    )
    (tmp_path / "notebook.html").write_text(html, encoding="utf-8")
    page = new_tab((tmp_path / "notebook.html").as_uri(), offline=True)
    race, single = (page.frame_locator("iframe").nth(place) for place in (0, 1))
    expect(chart(race, "race").locator(".end-labels text")).to_have_count(2)
    expect(race.locator("[data-conclusion]")).to_contain_text("many seeds to name a winner")
    race.get_by_role("slider", name="Evaluation shown").fill("0")
    button(race, "Run").click()
    expect(metric(race, "Evaluation")).not_to_have_text("0")
    expect(metric(single, "Iteration")).to_have_text("30")
    single.get_by_role("slider", name="Iteration shown").fill("4")
    expect(metric(single, "Best profit")).to_have_text(f"{result.history['best_profit'][4]:,}")

import re
from pathlib import Path

import pytest

import nqea

DOCS = Path(__file__).parents[2] / "docs"


def test_the_notebook_has_no_outputs_and_runs_with_its_charts(tmp_path):
    nbclient, nbformat = map(pytest.importorskip, ("nbclient", "nbformat"))
    notebook = nbformat.read(DOCS / "notebook.ipynb", 4)
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert not any(cell.outputs for cell in cells)
    nbclient.execute(notebook, cwd=tmp_path, timeout=600)
    for cell in cells:
        shown = {kind for output in cell.outputs for kind in output.get("data", ())}
        assert ("application/vnd.plotly.v1+json" in shown) == ("nqea.plot(" in cell.source)
        assert not [output.text for output in cell.outputs if output.get("name") == "stderr"]


def test_the_manuals_examples_run_and_its_nqea_is_a_good_search():
    page, names = (DOCS / "library.md").read_text(encoding="utf-8"), {}
    exec("\n".join(re.findall(r"```python\n(.*?)```", page, re.DOTALL)), names)
    assert nqea.summary(names["runs"])["mean_gap"]["mine"] < 1
    assert all(f"`{view}`" in page for view in re.findall(r'"(\w+)"', nqea.plot.__doc__))

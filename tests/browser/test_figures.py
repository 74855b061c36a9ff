"""Charts that leave for a slide or a paper."""

import re
import struct

import nqea
from tests.browser.actions import chart, scrub_to


def save(page, key, size, format):
    chart(page, key).hover()
    chart(page, key).get_by_label("Save for a slide or a paper").click()
    page.get_by_role("group", name=size).get_by_role("button", name=format).click()


def test_a_chart_is_saved_as_it_stands_and_as_python_dresses_it(new_tab, tmp_path):
    result = nqea.solve(nqea.from_recipe("table-v-50"), "faithful", seed=2, iterations=60)
    nqea.play(result).save(tmp_path / "run.html")
    page = new_tab((tmp_path / "run.html").as_uri(), offline=True, color_scheme="dark")
    for size in ("slide", "paper"):
        ours = chart(page, "trials").evaluate("(chart, size) => dressed(chart, size).layout", size)
        theirs = nqea.plot(result, "trials", size=size).layout.to_plotly_json()
        for name in ("width", "height", "title", "margin", "legend", "paper_bgcolor"):
            assert ours[name] == theirs[name]
        assert ours["annotations"][1]["yshift"] == theirs["annotations"][1]["yshift"]

    scrub_to(page, 0)
    with page.expect_download() as started:
        save(page, "best-profit", "slide", "PNG")
    assert started.value.suggested_filename == "best-profit_slide.png"
    assert struct.unpack(">II", started.value.path().read_bytes()[16:24]) == (1920, 1080)
    with page.expect_download() as started:
        save(page, "best-profit", "paper", "SVG")
    drawing = started.value.path().read_text(encoding="utf-8")
    assert drawing.count('class="point ') <= 1  # only the solution of iteration 0
    assert all(words in drawing for words in ("Best so far", "preset faithful", "At iteration"))
    assert "rgb(232, 233, 242)" not in drawing  # the dark theme's text

    page.evaluate("window.print = () => (window.printed = true); 0")
    save(page, "trials", "slide", "PDF")
    page.wait_for_function("window.printed")
    pdf = page.pdf(prefer_css_page_size=True)
    (points,) = re.findall(rb"/MediaBox \[0 0 ([.\d]+) ([.\d]+)", pdf)  # of the only page
    assert [round(float(side)) for side in points] == [720, 405]
    assert b"/Subtype /Image" not in pdf

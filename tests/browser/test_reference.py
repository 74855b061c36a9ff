import json

from playwright.sync_api import expect

import nqea
from nqea.files.formats.json_format import to_json_data
from tests.browser.actions import chart, give, go_to, metric


def test_every_page_drops_a_false_optimum_for_the_proven_one(open_app):
    data = to_json_data(nqea.from_recipe("table-v-100")) | {"capacity": 667}
    optimum = nqea.solve_exact(nqea.from_recipe("table-v-100").with_capacity(667)).profit
    page = open_app("instances")
    page.get_by_role("radio", name="Upload").click()
    file = {"name": "half.json", "mimeType": "text/plain", "buffer": json.dumps(data).encode()}
    give(page.locator("input[type=file]"), file)
    expect(metric(page, "Proven optimum")).to_have_text(f"{optimum:,}")
    expect(page.get_by_text("220,537, is not used")).to_be_visible()
    go_to(page, "Run")
    expect(chart(page, "best-profit")).to_contain_text(f"proven optimum {optimum:,}")
    expect(page.get_by_text("220,537, is not used")).to_be_visible()
    go_to(page, "Compare")
    expect(page.get_by_text(f"gaps from the proven optimum, {optimum:,}")).to_be_visible()

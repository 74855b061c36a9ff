import re
import sys

from playwright.sync_api import expect

from tests.browser.actions import button, metric, scrub_to
from tests.browser.cable import cut, mend, plugged
from tests.browser.picker import generate
from tests.live_app import serve
from tests.waiting import wait_until

# The app, but it says when an instance is freed.
APP = """
import weakref, nqea, nqea.cli
make = nqea.Instance.__init__
def make_and_watch(self, *arguments, **keywords):
    make(self, *arguments, **keywords)
    weakref.finalize(self, print, f"Freed {self.size} items", flush=True)
nqea.Instance.__init__ = make_and_watch
nqea.cli.main()
"""


def test_an_absent_tab_is_freed_and_comes_back_to_what_was_on_screen(new_tab):
    command = (sys.executable, "-c", APP, "app", "--no-browser", "--port")
    with serve(command, environment={"STREAMLIT_SERVER_DISCONNECTED_SESSION_TTL": "4"}) as server:
        page = plugged(new_tab, server, "?instance=table-v-20&preset=faithful")
        generate(page, 77, 1)
        button(page, "New seed").click()
        expect(page).to_have_url(re.compile("pisinger-77.*seed=1"))
        scrub_to(page, 300)
        address, profit = page.url, metric(page, "Best profit").inner_text()
        assert "Freed 77 items" not in server.log()
        cut(page)
        wait_until(lambda: "Freed 77 items" in server.log())
        page.get_by_role("slider", name="Explore").press("End")
        mend(page)
        expect(page.get_by_text("The server has forgotten this tab")).to_be_visible()
        expect(page).to_have_url(f"{address}&changes=300:no1_share%3D0")
        expect(metric(page, "Best profit")).to_have_text(profit)
        page.close()
        assert "Traceback" not in server.log()

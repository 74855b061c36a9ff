import sys
import time

from tests.browser.picker import generate
from tests.live_app import serve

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


def test_a_closed_tabs_instance_is_freed_without_another_visitor(new_tab):
    command = (sys.executable, "-c", APP, "app", "--no-browser", "--port")
    with serve(command, environment={"STREAMLIT_SERVER_DISCONNECTED_SESSION_TTL": "4"}) as server:
        page = new_tab(server.url)
        generate(page, 77, 1)
        assert "Freed 77 items" not in server.log()
        page.close()
        deadline = time.monotonic() + 300  # a cold cache compiles the search for its optimum first
        while "Freed 77 items" not in server.log():
            assert time.monotonic() < deadline
            time.sleep(0.2)
        assert "Traceback" not in server.log()

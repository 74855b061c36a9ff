"""The server's memory after ten tabs with 3000-item instances have closed. About 5 minutes."""

import time

import psutil

from benchmarks.report import check_targets, print_table
from nqea.instances.limits import MB
from tests.browser.picker import generate
from tests.live_app import chromium, serve

TABS, ITEMS, WAIT_SECONDS = 10, 3000, 180


def main() -> None:
    with chromium() as browser, serve() as server:

        def megabytes() -> int:
            return psutil.Process(server.pid).memory_info().rss // MB

        def tab(items: int, index: int) -> None:
            page = browser.new_page()
            page.set_default_timeout(120_000)
            page.goto(server.url)
            generate(page, items, index)

        tab(300, 1)  # loads the libraries and the kernels, which stay
        time.sleep(5)
        before = megabytes()
        for index in range(TABS):
            tab(ITEMS, index + 3)
        while_open = megabytes()
        for context in browser.contexts:
            context.close()
        time.sleep(WAIT_SECONDS)
        after = megabytes()
    header = ["before", f"with {TABS} tabs", f"{WAIT_SECONDS} s after they closed"]
    print_table(header, [[f"{each:,} MB" for each in (before, while_open, after)]])
    check_targets({"within 200 MB of where it began": after - before <= 200})


if __name__ == "__main__":
    main()

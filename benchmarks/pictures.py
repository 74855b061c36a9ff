"""Makes the README's animation and the guide's screenshots again, from the real app."""

from collections.abc import Iterator
from contextlib import contextmanager
from io import BytesIO

from PIL import Image
from playwright.sync_api import Browser, Page, expect

from tests.browser.actions import button, chart, conclusion, play_to_the_end, scrub_to
from tests.live_app import ROOT, chromium, serve

IMAGES = ROOT / "docs" / "images"
_FRAMES, _FRAME_MS, _LAST_MS = 40, 200, 4000
_DRAWN = "() => new Promise((go) => requestAnimationFrame(() => requestAnimationFrame(go)))"
_QUIET = "[data-test-script-state=notRunning]"


@contextmanager
def pictured(browser: Browser, url: str, name: str) -> Iterator[Page]:
    with browser.new_context(viewport={"width": 1440, "height": 900}) as context:
        context.set_default_timeout(300_000)
        page = context.new_page()
        page.goto(url)
        yield page
        page.locator(_QUIET).wait_for()
        page.mouse.move(0, 0)
        page.evaluate(_DRAWN)
        page.screenshot(path=IMAGES / f"{name}.png")


def animate(page: Page) -> None:
    """Slowly at first, as the player does."""
    frames = []
    for step in range(1, _FRAMES + 1):
        scrub_to(page, round(1000 * (step / _FRAMES) ** 1.6))
        page.evaluate(_DRAWN)
        box = page.locator(".nqea-player").bounding_box()
        ending = page.locator(".ending").bounding_box()
        assert box and ending
        box["height"] = ending["y"] + ending["height"] - box["y"]
        frames.append(Image.open(BytesIO(page.screenshot(clip=box))).convert("RGB"))
    palette = frames[len(frames) // 2].quantize(128, Image.Quantize.FASTOCTREE)
    first, *rest = (each.quantize(palette=palette, dither=Image.Dither.NONE) for each in frames)
    times = [_FRAME_MS] * len(rest) + [_LAST_MS]
    first.save(IMAGES / "run.gif", save_all=True, append_images=rest, duration=times, loop=0)


def main() -> None:
    expect.set_options(timeout=300_000)
    with chromium() as browser, serve() as server:
        with pictured(browser, server.url, "run") as page:
            play_to_the_end(page)
            conclusion(page)
            page.get_by_role("combobox", name="Speed").select_option(label="Normal speed")
            animate(page)
        with pictured(browser, f"{server.url}/?instance=airports-60-0.25-1", "instances") as page:
            chart(page, "best-profit")
            page.get_by_test_id("stTopNavLink").filter(has_text="Instances").click()
            chart(page, "profit-matrix")
        with pictured(browser, f"{server.url}/compare", "compare") as page:
            page.get_by_role("button", name="Run 30 seeds").click()
            expect(page.get_by_text("· 30 seeds ·")).to_be_visible()
            expect(page.get_by_role("progressbar")).to_have_count(0)
            chart(page, "convergence")
        with pictured(browser, f"{server.url}/learn?step=NO1+and+NO2", "learn") as page:
            chart(page, "landings")
        with pictured(browser, f"{server.url}/paper", "paper") as page:
            expect(button(page, "Check with more runs")).to_be_enabled()
            chart(page, "claim-3")


if __name__ == "__main__":
    main()

"""What a user does in the instance picker."""

from playwright.sync_api import Page, expect


def generate(page: Page, items: int, index: int) -> None:
    """One of Pisinger's instances, on the Run page. Returns once its run is ready."""
    page.get_by_role("radio", name="Generate").click()
    for label, value in (("Items", items), ("Index", index)):
        page.get_by_role("spinbutton", name=label, exact=True).fill(str(value))
    page.get_by_role("button", name="Generate", exact=True).click()
    page.locator(f'[data-chart="qubits-now"][aria-label*="of {items} "]').wait_for()


def type_into(page: Page, table: str, row: int, column: int, text: str, enter: bool = True) -> None:
    """Into a cell of the editable table with this description."""
    grid = page.locator(f'[aria-label*="{table}"]').get_by_test_id("data-grid-canvas")
    grid.locator("table").wait_for(state="attached")
    grid.scroll_into_view_if_needed()
    box, chosen = grid.bounding_box(), grid.locator("td[aria-selected=true]")
    page.mouse.click(box["x"] + 60, box["y"] + 33 * (row + 1.5))
    for step in range(column + 1):
        expect(chosen).to_have_attribute("data-testid", f"glide-cell-{step + 1}-{row}")
        page.keyboard.press("ArrowRight" if step < column else "Enter")
    page.locator(".gdg-clip-region").locator("textarea, input").fill(text)
    if enter:
        page.keyboard.press("Enter")
        expect(grid.get_by_test_id(f"glide-cell-{column + 1}-{row}")).to_have_text(text)


def add_row(page: Page, table: str) -> None:
    region = page.locator(f'[role=region][aria-label*="{table}"]')
    rows = int(region.locator("table").get_attribute("aria-rowcount"))
    region.hover()
    page.get_by_role("button", name=f"Add row: {table}").click()
    expect(region.locator("table")).to_have_attribute("aria-rowcount", str(rows + 1))

"""What a user does in the instance picker."""

from playwright.sync_api import Page


def generate(page: Page, items: int, index: int) -> None:
    """One of Pisinger's instances, on the Run page. Returns once its run is ready."""
    page.get_by_role("radio", name="Generate").click()
    for label, value in (("Items", items), ("Index", index)):
        page.get_by_role("spinbutton", name=label, exact=True).fill(str(value))
    page.get_by_role("button", name="Generate", exact=True).click()
    page.locator(f'[data-chart="qubits-now"][aria-label*="of {items} "]').wait_for()

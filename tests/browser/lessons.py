"""Moving among the lessons, in the app and in the lab file."""

from playwright.sync_api import Frame, Page


def open_step(page: Page | Frame, name: str) -> None:
    page.get_by_role("navigation", name="Steps").get_by_role("button", name=name).click()

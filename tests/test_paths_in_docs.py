"""Every link, path and file name in the README and the docs leads somewhere."""

import json
import re
from functools import cache
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")), *ROOT.glob("docs/*.ipynb")]
FOLDERS = ("nqea", "tests", "benchmarks", "docs", "pages", "sample_instances", ".ci", ".streamlit")
NOT_OURS = {"standard/", "group2/", "edge_list/"}  # in the public data that benchmarks are given
SOURCE_FILE = re.compile(r"[\w./-]*\w\.(py|js|css|md|toml|ipynb)")
FOLDER = re.compile(r"\w[\w/.-]*/")
IN_A_FOLDER_OF_OURS = re.compile(rf"({'|'.join(map(re.escape, FOLDERS))})/[\w/.-]+")


def text_of(page):
    text = page.read_text(encoding="utf-8")
    if page.suffix == ".ipynb":
        cells = json.loads(text)["cells"]
        return "\n".join("".join(c["source"]) for c in cells if c["cell_type"] == "markdown")
    return text


def prose_of(text):
    return re.sub(r"(?ms)^ *```.*?^ *```", "", text)


def anchors_of(page):
    """As GitHub makes them."""
    headings = re.findall(r"(?m)^#+ +(.*)", prose_of(text_of(page)))
    return {re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings}


@cache
def our_paths():
    paths = [*ROOT.iterdir(), *(path for name in FOLDERS for path in (ROOT / name).rglob("*"))]
    # A folder that has moved may leave its compiled files behind.
    files = [path for path in paths if path.is_file() and "__pycache__" not in path.parts]
    inside = {path.relative_to(ROOT) for path in files}
    return {f"/{each.as_posix()}" for path in inside for each in (path, *path.parents)}


def exists(name):
    """The docs leave out the folders above a path, where the context gives them."""
    return any(path.endswith(f"/{name.rstrip('/')}") for path in our_paths())


def dead_links(text, page):
    for target in re.findall(r"\]\(([^)\s]+)\)", prose_of(text)):
        name, _, anchor = target.partition("#")
        path = page.parent / name if name else page
        if ":" not in name and not (path.exists() and (not anchor or anchor in anchors_of(path))):
            yield target


def dead_paths(text):
    quoted = set(re.findall(r"`([^`\s]+)`", prose_of(text))) - NOT_OURS
    named = [
        each for each in sorted(quoted) if SOURCE_FILE.fullmatch(each) or FOLDER.fullmatch(each)
    ]
    words = (word.rstrip(".") for word in re.split(r"[\s`\"'(),:;#\[\]]+", text))
    named += filter(IN_A_FOLDER_OF_OURS.fullmatch, words)
    modules = re.findall(r"-m (benchmarks\.\w+)|`(benchmarks\.\w+)", text)
    named += [f"{''.join(each).replace('.', '/')}.py" for each in modules]
    # A name in capitals, as in pages/NAME.py, stands for any.
    return [name for name in named if not exists(name) and not re.search(r"/[A-Z]+\b", name)]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_all_that_a_page_names_exists(page):
    text = text_of(page)
    assert [*dead_links(text, page), *dead_paths(text)] == []


def test_the_pages_that_the_code_names_exist():
    code = "".join(path.read_text(encoding="utf-8") for path in ROOT.glob("nqea/**/*.py"))
    assert [name for name in re.findall(r"docs/\w+\.md", code) if not exists(name)] == []


def test_each_kind_of_dead_name_is_found():
    text = "[a](gone.md) [b](#gone) [c](LICENSE) `gone/` `ui/gone.py` `ui/job.py` docs/gone.png."
    text += "\n```sh\npython -m benchmarks.gone tests/gone\n```"
    assert list(dead_links(text, PAGES[0])) == ["gone.md", "#gone"]
    gone = ["gone/", "ui/gone.py", "docs/gone.png", "tests/gone", "benchmarks/gone.py"]
    assert dead_paths(text) == gone

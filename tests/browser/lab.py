"""A small lab file, as `nqea lab` writes it."""

import base64
import json
import re
import subprocess
import sys
import zlib
from pathlib import Path

import nqea
from nqea.plots.html import packed

NAME = "</script><b>$mine</b>"
_ITEMS = nqea.from_recipe("table-v-150")
INSTANCE = nqea.Instance(_ITEMS.profits, _ITEMS.weights, _ITEMS.capacity + 1, name=NAME)
ITERATIONS = 21


def write_lab(path: Path) -> None:
    nqea.write_instance(INSTANCE, source := path.with_suffix(".json"))
    flags = ["--iterations", str(ITERATIONS), "--output", str(path)]
    subprocess.run([sys.executable, "-m", "nqea", "lab", str(source), *flags], check=True)


def as_exercise(lab: Path) -> Path:
    """The same file as `--hide-answers` writes, without computing it again."""
    text = lab.read_text(encoding="utf-8")
    element = re.search(r'<script[^>]* data-packed="index">(.*?)</script>\n', text)
    assert element
    index = json.loads(zlib.decompress(base64.b64decode(element[1]))) | {"hidesAnswers": True}
    path = lab.with_name("exercise.html")
    path.write_text(text.replace(element[0], packed("index", json.dumps(index))), encoding="utf-8")
    return path


def sandboxed(lab: Path, fragment: str = "") -> str:
    """The address of a page that frames the file, with no storage, history or requests."""
    path = lab.with_name(f"frame_{len(fragment)}.html")
    path.write_text(
        '<!doctype html><link rel="icon" href="data:,"><meta name="color-scheme" content="light '
        'dark"><body style="margin: 0"><iframe style="display: block; border: 0; width: 100%; '
        f'height: 100vh" sandbox="allow-scripts" src="{lab.name}{fragment}"></iframe>'
    )
    return path.as_uri()

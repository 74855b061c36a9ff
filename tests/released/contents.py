"""What a user's program sees of a release, through the public interface alone.

`files/` was written by commit d555801, and `files/expected.json` holds what these functions gave
there. Nothing in that folder may be written again: a later release adds files of its own.
"""

import hashlib
import inspect
import json
import os
import re
import subprocess
import sys
from pathlib import Path

import numpy as np

import nqea

FILES = Path(__file__).with_name("files")
LINK = (
    "?instance=pisinger-150-100-75-4&seed=11&iterations=60&trials=6&learning_rate=0.01pi"
    "&no1_share=1,0.8,0.6,0.4,0.2&step12=off&changes=5:no1_share=0;20:refill=false"
)


def expected(part):
    return json.loads((FILES / "expected.json").read_text(encoding="utf-8"))[part]


def digest(values):
    return hashlib.sha256(np.ascontiguousarray(values, "<f8")).hexdigest()[:16]


def as_json(value):
    return json.loads(json.dumps(value))


def instance_contents(instance):
    names = ("name", "origin", "size", "capacity", "best_known", "proven", "item_names", "story")
    numbers = {"profits": digest(instance.profits), "weights": digest(instance.weights)}
    return as_json({name: getattr(instance, name) for name in names} | numbers)


def run_contents(result, settings, columns):
    """Later releases may have more settings and columns than those named."""
    names = ("profit", "weight", "selected", "iterations", "evaluations", "seconds", "stop_reason")
    return as_json(
        {name: getattr(result, name) for name in (*names, "changes")}
        | {
            "settings": {name: getattr(result.settings, name) for name in settings},
            "history": {name: digest(result.history[name]) for name in columns},
            "probabilities": digest(result.probabilities),
            "instance": instance_contents(result.instance),
        }
    )


def arguments(path):
    """Such as "capacity=None" or "*pairs=None", where a star marks one that takes no position."""
    found = nqea
    for name in path.split("."):
        found = getattr(found, name)
    marks = {inspect.Parameter.KEYWORD_ONLY: "*", inspect.Parameter.VAR_KEYWORD: "**"}
    return [
        marks.get(each.kind, "")
        + each.name
        + ("" if each.default is each.empty else f"={each.default!r}")
        for each in inspect.signature(found).parameters.values()
    ]


def flags(command):
    words = [sys.executable, "-m", "nqea", command, "--help"]
    text = subprocess.check_output(words, env=os.environ | {"COLUMNS": "400"}, encoding="utf-8")
    return sorted(set(re.findall(r"(?<= )--?[a-z][\w-]*", text)))


def seeded_runs(configuration):
    instances = [nqea.generate(120, 100, 50, 1), nqea.generate(150, 100, 4, 2)]
    runs = nqea.compare(instances, {"it": configuration}, seeds=[3, 4], iterations=15)
    return runs[["profit", "weight", "iterations", "evaluations"]].to_numpy().tolist()

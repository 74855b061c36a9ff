"""Small files that would take gigabytes, and a process that opens them under a cap on its memory.

python tests/files/small_but_huge.py [NAME ...]    # prints JSON: how each was refused
"""

import gzip
import io
import json
import os
import re
import resource
import sys
import time
import zipfile
from pathlib import Path

import psutil
from openpyxl import Workbook

from nqea import InputError
from nqea.experiments.files import experiment_from_json
from nqea.files.read import read_bytes
from nqea.solver.run_file import from_bytes

MB = 2**20
CAP = 500 * MB


def packed(start, piece, megabytes, end=""):
    block = gzip.compress((piece * (MB // len(piece.encode()))).encode())
    return gzip.compress(start.encode()) + block * megabytes + gzip.compress(end.encode())


def workbook(rows, strings=""):
    """With this XML for its rows."""
    book = Workbook()
    book.active["A1"] = "name"
    book.save(plain := io.BytesIO())
    ours = {
        "xl/worksheets/sheet1.xml": f"<worksheet><sheetData>{rows}</sheetData></worksheet>",
        "xl/sharedStrings.xml": f"<sst>{strings}</sst>",
    }
    data = io.BytesIO()
    with zipfile.ZipFile(plain) as old, zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as new:
        for name in {*old.namelist(), *ours}:
            new.writestr(name, ours.get(name) or old.read(name))
    return data.getvalue()


def far_cell(place):
    return f'<row r="1"><c r="A1"><v>1</v></c></row><row><c r="{place}"><v>1</v></c></row>'


def as_instance(data):
    return read_bytes(data, "file", 3)


def as_run(data):
    return from_bytes(data, "file")


def as_experiment(data):
    return experiment_from_json(data, "file", 1000)


def own(kind, key):
    return f'{{"format": "nqea-{kind}", "version": 1, "{key}": ['


def experiment(**changes):
    instance = {"weights": [1], "profits": [[1]], "capacity": 1}
    data = {"format": "nqea-experiment", "version": 1, "instances": [instance], "runs": []}
    data |= {"configurations": {"a": {}}, "seeds": 1, "iterations": 1, "sweep": {}}
    return json.dumps(data | changes).encode()


VALUES = list(range(1, 1001))
MANY = '{"weights": [' + "1," * 9999 + '1], "profit_entries": ['
FILES = {
    "empty lists as an instance": (as_instance, lambda: packed("[", "[],", 60, "[]]")),
    "empty lists as a run": (as_run, lambda: packed(own("run", "changes"), "[],", 60, "[]]}")),
    "objects as an experiment": (
        as_experiment,
        lambda: packed(own("experiment", "runs"), "{},", 60, "{}]}"),
    ),
    "a billion seeds": (as_experiment, lambda: experiment(seeds=10**9)),
    "a sweep of a million cells": (
        as_experiment,
        lambda: experiment(sweep=dict.fromkeys(("trials", "patience"), VALUES)),
    ),
    "empty lists for many items": (as_instance, lambda: packed(MANY, "[],", 60, "[]]}")),
    "endless weights": (as_instance, lambda: packed('{"weights": [', "0.5,", 99, "1]}")),
    "one huge row": (
        as_instance,
        lambda: workbook("<row>" + "<c><v>1</v></c>" * 3_500_000 + "</row>"),
    ),
    "a far cell": (as_instance, lambda: workbook(far_cell("XFD6000"))),
    "the farthest cell": (as_instance, lambda: workbook(far_cell("XFD1048576"))),
    "one long text in many cells": (
        as_instance,
        lambda: workbook(
            ("<row>" + '<c t="s"><v>0</v></c>' * 100 + "</row>") * 1000,
            f"<si><t>{'a' * 30_000}</t></si>",
        ),
    ),
    "half a gigabyte of spaces": (as_instance, lambda: packed("", " ", 490)),
    "wide letters": (as_instance, lambda: packed("😀", "a", 99)),
    "one endless line": (as_instance, lambda: packed("name\n3\n", "1 ", 99)),
    "one DIMACS edge over and over": (as_instance, lambda: packed("p edge 2 1\n", "e 1 2\n", 99)),
    "one SNAP edge over and over": (as_instance, lambda: packed("# Nodes: 2\n", "1 2\n", 99)),
    "one pair over and over": (
        as_instance,
        lambda: packed("name,weight,profit\na,1,1\nb,1,1\nitem 1,item 2,profit\n", "a,b,1\n", 99),
    ),
    "one LP term over and over": (as_instance, lambda: packed("max\n", "+ x ", 99, "\nend\n")),
    "one OPB term over and over": (as_instance, lambda: packed("min: ", "-1 x1 x2 ", 99, ";")),
    "one endless OPB product": (as_instance, lambda: packed("min: -1", " x1", 15, ";")),
    "blank lines after 'max'": (as_instance, lambda: packed("max \n", "\n", 1, "x")),
    "blank lines after 'ROWS'": (as_instance, lambda: packed("ROWS", "\n", 1, "x")),
    "one networkx edge over and over": (as_instance, lambda: packed("b c {}\n", "a b {}\n", 99)),
    "one named edge over and over": (as_instance, lambda: packed("from,to\n", "a,b\n", 99)),
    "endless items": (as_instance, lambda: packed("weight,profit\n", "1,1\n", 99)),
    "wide rows": (as_instance, lambda: packed("", "ab," * 16_000 + "\n", 9)),
}


def main():
    files = {name: (FILES[name][0], FILES[name][1]()) for name in sys.argv[1:] or FILES}
    resource.setrlimit(resource.RLIMIT_AS, (psutil.Process().memory_info().vms + CAP,) * 2)
    results = {}
    for name, (read, data) in files.items():
        start, used, message = time.perf_counter(), sum(os.times()[:4]), None
        try:
            read(data)
        except InputError as error:
            message = str(error)
        # getrusage would also count the memory of the process that started this one.
        own = int(re.search(r"VmHWM:\s+(\d+)", Path("/proc/self/status").read_text())[1])
        results[name] = {
            "bytes": len(data),
            "message": message,
            "seconds": time.perf_counter() - start,
            "processor": sum(os.times()[:4]) - used,
            "peak": 1024 * max(own, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss),
        }
    print(json.dumps(results))


if __name__ == "__main__":
    main()

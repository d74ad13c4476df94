"""Made-up submissions of sheet 00, for the tests of grading."""

import csv
import json
import subprocess
import sys

SET_UP = "import numpy as np\n\nimport rotlib as rl\nfrom rotlib import check, hint"
FIN, HOME = "fin_direction = [1, 0, 0]", 'way_home = "c"'
PRODUCT = "def one_then_other(first, second):\n    return second @ first"
TASKS = ["fin_direction", "way_home", "one_then_other"]
RIGHT = [SET_UP, FIN, HOME, PRODUCT]


def notebook(*cells, **metadata):
    code = [
        cell
        if isinstance(cell, dict)
        else {"cell_type": "code", "source": cell, "metadata": {}, "outputs": []}
        for cell in cells
    ]
    return json.dumps({"cells": code, "metadata": metadata, "nbformat": 4}, ensure_ascii=False)


def rotlib(*arguments, **options):
    command = [sys.executable, "-m", "rotlib", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", timeout=600, **options)


def table(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))

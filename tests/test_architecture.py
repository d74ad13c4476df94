"""The direction of imports, as docs/contributing.md states it, and the pinned versions."""

import ast
import subprocess
import sys
import tomllib
from importlib.util import resolve_name

from notebooks import ROOT
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

LAYERS = ["mathematics", "draw", "tasks", "grading", "cli"]
# The package's __init__ and __main__ only hand on to the layers.
FILES = sorted(
    p for p in (ROOT / "rotlib").rglob("*.py") if p.parent != ROOT / "rotlib" or "__" not in p.name
)


def layer(module):
    name = [*module.split("."), ""][1]
    return LAYERS.index(name) if name in LAYERS else 0


def imports(path):
    package = ".".join(path.parent.relative_to(ROOT).parts)
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{module}.{alias.name}" for alias in node.names)


def test_imports_point_one_way_and_the_mathematics_needs_only_numpy():
    assert len(FILES) > 50
    for path in FILES:
        here = layer(".".join(path.relative_to(ROOT).parts))
        for module in imports(path):
            top = module.partition(".")[0]
            if top == "rotlib":
                assert layer(module) <= here, f"{path.name} imports {module}"
            elif here == 0:
                assert top in {"numpy", *sys.stdlib_module_names}, f"{path.name} imports {module}"


def test_using_the_mathematics_loads_no_drawing_library_or_other_slow_import():
    script = "import sys, rotlib as rl; rl.motor, rl.fit, rl.recordings; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert "numpy" in loaded
    assert not {"matplotlib", "IPython", "ipywidgets", "anywidget", "numpy.random"} & set(loaded)


def test_the_pins_are_plain_and_meet_the_declared_bounds():
    text = (ROOT / "pinned-versions.txt").read_text()
    assert "://" not in text
    pins = [Requirement(line) for line in text.splitlines()]
    assert {spec.operator for pin in pins for spec in pin.specifier} == {"=="}
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    for wanted in map(Requirement, project["dependencies"]):
        found = [pin for pin in pins if canonicalize_name(pin.name) == wanted.name]
        assert found, wanted
        assert all(spec.version in wanted.specifier for pin in found for spec in pin.specifier)

"""From a submitted file to the list of cells that will be run: the student's, and our checks."""

import ast
import json
import re
import warnings
from collections.abc import Sequence
from dataclasses import dataclass

from .._text_files import encoding_of
from ..tasks._task import FunctionTask
from ._sheets import Sheet
from ._submissions import Unreadable

MAX_CELLS = 2000
_CALL_US = "__import__('importlib').import_module('rotlib.grading._kernel').{}"


@dataclass(frozen=True)
class Step:
    source: str
    cell: int | None = None  # a student's code cell, counted from 1
    task: str | None = None  # or the task that this step checks


def read_cells(content: bytes) -> tuple[list[str], str]:
    """A notebook's code cells and its prose. Outputs and metadata are never looked at."""
    text = content.decode(encoding_of(content[:4096]), errors="replace").strip(
        "\ufeff\0\x1a \r\n\t"
    )
    if not text:
        raise Unreadable("it is empty")
    if not text.startswith("{"):
        kinds = {"%PDF": "a PDF file", "PK": "a zip or an office document", "<": "a web page"}
        kind = next((name for start, name in kinds.items() if text.startswith(start)), "other text")
        raise Unreadable(f"it is not a notebook, but {kind}")
    try:
        notebook = json.loads(text, strict=False)
        pages = notebook.get("worksheets", [notebook])  # as version 3 had them
        cells = [
            (c["cell_type"], c.get("source", c.get("input"))) for p in pages for c in p["cells"]
        ]
        texts = [(kind, "".join(source or "")) for kind, source in cells]
    except json.JSONDecodeError as error:
        raise Unreadable(
            f"it is damaged or cut short at line {error.lineno}: {error.msg}"
        ) from None
    except (KeyError, TypeError, AttributeError, ValueError, RecursionError):
        raise Unreadable("it is JSON, but not a notebook") from None
    code = [re.sub(r"\r+\n?", "\n", source) for kind, source in texts if kind == "code"]
    if len(code) > MAX_CELLS:
        raise Unreadable(f"it has {len(code):,} code cells, and the limit is {MAX_CELLS:,}")
    prose = "\n".join(source for kind, source in texts if kind != "code")
    return [source.encode(errors="replace").decode() for source in code], prose


def _defines(source: str, name: str) -> bool:
    return bool(re.search(rf"^[ \t]*(def {name}\b|{name} *(:[^=\n]*)?=)", source, re.MULTILINE))


def _checks(source: str, name: str) -> bool:
    return bool(re.search(rf"\bcheck\(\s*[\"']{name}[\"']", source))


def recognise(code: Sequence[str], prose: str, sheets: Sequence[Sheet]) -> Sheet:
    """The sheet with the most tasks that the notebook defines or checks. Its title breaks a tie."""
    text = "\n".join(code)

    def evidence(sheet: Sheet) -> tuple[int, bool]:
        found = sum(_defines(text, task.id) or _checks(text, task.id) for task in sheet.tasks)
        return found, not sheet.file and f"# Sheet {sheet.name[:2]}" in prose

    best = max(sheets, key=evidence)
    if evidence(best) == (0, False):
        raise Unreadable("it is a notebook, but answers no task of a known sheet")
    return best


def _statements(source: str) -> list[ast.stmt]:
    try:
        with warnings.catch_warnings(action="ignore"):
            return ast.parse(source).body if len(source) < 20_000 else []
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return []


def _blank_for(source: str) -> str | None:
    """The task whose untouched answer cell this is."""
    match _statements(source):
        case [ast.Assign(targets=[ast.Name(name)], value=ast.Constant(value))] if value is ...:
            return name
        case [ast.FunctionDef(name, body=[ast.Raise(ast.Name("NotImplementedError"))])]:
            return name
    return None


def _only_asks(source: str) -> bool:
    """Whether a cell does nothing but call `check` or `hint`."""
    calls = (s.value if isinstance(s, ast.Expr) else None for s in _statements(source))
    names = {ast.unparse(c.func) if isinstance(c, ast.Call) else "" for c in calls}
    return bool(names) and names <= {"check", "hint", "rl.check", "rl.hint"}


def plan(code: Sequence[str], sheet: Sheet, seed: int) -> list[Step]:
    """Every task is checked at the end. A function is also checked where the student last checked
    it, since a later cell may reuse a name that it needs."""

    def check(task_id: str) -> Step:
        return Step(_CALL_US.format(f"mark({task_id!r})"), task=task_id)

    blanks = [_blank_for(source) for source in code]
    answered = "\n".join(source for source, blank in zip(code, blanks, strict=True) if not blank)
    last_check = {
        task.id: number
        for number, source in enumerate(code, 1)
        for task in sheet.tasks
        if isinstance(task, FunctionTask) and _checks(source, task.id)
    }
    begin = f"begin({sheet.name!r}, {str(sheet.file or '')!r}, {seed})"
    steps = [Step(f"{_CALL_US.format(begin)}\n{sheet.set_up()}")]
    for number, (source, blank) in enumerate(zip(code, blanks, strict=True), 1):
        # A spare copy of a blank cell must not wipe out the answer.
        if source.strip() and not _only_asks(source) and not (blank and _defines(answered, blank)):
            steps.append(Step(source, cell=number))
        steps += [check(task_id) for task_id, where in last_check.items() if where == number]
    return [*steps, Step(_CALL_US.format("catch_up()")), *(check(task.id) for task in sheet.tasks)]

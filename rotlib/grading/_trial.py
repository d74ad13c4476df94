"""Trying an answer on one input, and recording all that happened."""

import contextlib
import copy
import io
import sys
import warnings
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from types import FrameType
from typing import Any

import numpy as np

from ..tasks._kinds import WrongShape
from ..tasks._task import Arguments, Computed, FunctionTask


@dataclass
class Trial:
    arguments: Arguments
    expected: Any
    edge: str = ""
    returned: object = None
    got: Any = None  # what was returned, read as the task's kind; None if it could not be
    right: bool = False
    error: BaseException | None = None
    wrong_shape: str = ""
    changed: str = ""  # the name of an argument that was written to
    borrowed: str = ""  # the name of a forbidden function that was called
    printed: str = ""


class _Printout(io.StringIO):
    """Keeps the start of what is printed, however much that is."""

    def write(self, text: str) -> int:
        super().write(text[: max(0, 600 - self.tell())])
        return len(text)


@contextlib.contextmanager
def quiet() -> Iterator[_Printout]:
    printout = _Printout()
    with (
        contextlib.redirect_stdout(printout),
        contextlib.redirect_stderr(printout),
        warnings.catch_warnings(action="ignore"),
        np.errstate(all="ignore"),
    ):
        yield printout


@contextlib.contextmanager
def _watching(forbidden: Sequence[Callable[..., Any]], trial: Trial) -> Iterator[None]:
    """Note a call to a forbidden function under any alias, unless the library itself makes it."""
    names = {f.__code__: f"{f.__module__}.{f.__qualname__}" for f in forbidden}

    def watch(frame: FrameType, event: str, _argument: object) -> None:
        if event == "call" and frame.f_code in names and frame.f_back:
            caller = frame.f_back.f_globals.get("__name__", "")
            if caller == __name__ or not caller.startswith("rotlib."):
                trial.borrowed = names[frame.f_code]

    before = sys.getprofile()
    if names:
        sys.setprofile(watch)
    try:
        yield
    finally:
        if names:
            sys.setprofile(before if callable(before) else None)


def _prepared(value: Any) -> Any:
    """Lists of numbers become float arrays, and NumPy's scalars plain ones."""
    if isinstance(value, np.generic):
        return value.item()
    with contextlib.suppress(TypeError, ValueError):
        if isinstance(value, list | np.ndarray) and np.asarray(value).dtype.kind in "iuf":
            return np.array(value, dtype=np.float64, order="C")
    return value


def _fingerprint(value: object) -> object:
    """Whatever can be changed in place: of the things that tasks pass, arrays and lists."""
    if isinstance(value, np.ndarray):
        return value.shape, value.tobytes()
    return [(id(item), _fingerprint(item)) for item in value] if isinstance(value, list) else None


def attempt(
    task: Computed, answer: Callable[..., object], arguments: Arguments, edge: str = ""
) -> Trial:
    arguments = tuple(_prepared(value) for value in arguments)
    trial = Trial(arguments, task.reference(*arguments), edge)
    given = [copy.deepcopy(value) for value in arguments]
    before = [_fingerprint(value) for value in given]
    with quiet() as printout:
        try:
            with _watching(task.forbidden if isinstance(task, FunctionTask) else (), trial):
                trial.returned = answer(*given)
            if trial.returned is not None:
                trial.got = task.result.read(trial.returned, trial.expected)
                trial.right = task.result.same(trial.got, trial.expected, task.tolerance)
        except WrongShape as problem:
            trial.wrong_shape = str(problem)
        except KeyboardInterrupt:
            raise
        except BaseException as error:  # even sys.exit() is only a wrong answer
            trial.error = error
    trial.printed = "" if printout.closed else printout.getvalue().rstrip()
    for name, value, fingerprint in zip(task.inputs, given, before, strict=True):
        if _fingerprint(value) != fingerprint:
            trial.changed = name
    return trial

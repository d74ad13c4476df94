"""Naming a mistake: does the answer equal the reference under a known distortion, every time?

The student's source is never read. A name is given only if one mistake alone explains all the
ordinary inputs, since a wrong diagnosis is worse than none.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations
from typing import Any

from ..tasks._roles import Change
from ..tasks._task import Arguments, Computed, FunctionTask
from ._mistakes import MISTAKES, explain
from ._trial import Trial, attempt, quiet

Diagnosis = tuple[str | None, list[str]]  # the name, and the explanation
Guess = Callable[[Trial], Any]  # the result that some mistake would give


def _changed(arguments: Arguments, changes: dict[int, Change]) -> Arguments:
    return tuple(changes[i](value) if i in changes else value for i, value in enumerate(arguments))


def _guesses(task: Computed) -> Iterator[tuple[str, Guess]]:
    """Each distortion that the roles of the inputs and the kind of the result allow."""

    def misread(changes: dict[int, Change]) -> Guess:
        return lambda trial: task.reference(*_changed(trial.arguments, changes))

    def distorted(distort: Change) -> Guess:
        return lambda trial: distort(trial.expected)

    def swapped(trial: Trial) -> Any:
        other = dict(zip(operands, reversed(operands), strict=True))
        return task.reference(*(trial.arguments[other.get(i, i)] for i in range(len(roles))))

    roles = list(task.inputs.values())
    # A student who misreads one angle misreads them all.
    for misreading in dict.fromkeys(m for role in roles for m in role.misreadings):
        name, change = misreading
        yield name, misread({i: change for i, r in enumerate(roles) if misreading in r.misreadings})
    for name, distort in task.result.distortions():
        yield name, distorted(distort)
    operands = [i for i, role in enumerate(roles) if role.operand]
    if operands:
        yield "order", swapped


def _explains(task: Computed, trials: Sequence[Trial], guess: Guess) -> bool:
    try:
        return all(task.result.same(trial.got, guess(trial), task.tolerance) for trial in trials)
    except (ValueError, ArithmeticError):  # the distorted input has no answer
        return False


def _distortion(task: Computed, trials: Sequence[Trial]) -> Diagnosis | None:
    if any(trial.got is None for trial in trials):
        return None
    for slip in task.slips:
        if _explains(task, trials, lambda trial: slip.function(*trial.arguments)):  # noqa: B023
            seen = [MISTAKES[slip.mistake][0]] if slip.mistake and not slip.alone else []
            return slip.mistake, [*seen, slip.advice]
    names = {name for name, guess in _guesses(task) if _explains(task, trials, guess)}
    symptoms = {task.result.symptom(trial.got, trial.expected) for trial in trials}
    if not names and len(symptoms) == 1:
        names = {symptom for symptom in symptoms if symptom}
    if len(names) != 1:
        return None
    name = names.pop()
    return name, explain(name, task.advice)


def diagnose(
    task: Computed, answer: Callable[..., object], trials: Sequence[Trial]
) -> Diagnosis | None:
    """What explains these ordinary trials, of which at least one went wrong."""
    with quiet():
        found = _distortion(task, trials)
        if found or not isinstance(task, FunctionTask):
            return found
        # Perhaps it is right, or simply wrong, on easier inputs: unit axes, a centre at the origin.
        easings = {i: role.easing for i, role in enumerate(task.inputs.values()) if role.easing}
        names = list(dict.fromkeys(name for name, _ in easings.values()))
        for eased in (c for size in range(len(names)) for c in combinations(names, size + 1)):
            changes = {i: change for i, (name, change) in easings.items() if name in eased}
            again = [attempt(task, answer, _changed(t.arguments, changes)) for t in trials]
            if all(trial.right for trial in again):
                found, others = (eased[0], explain(eased[0], task.advice)), eased[1:]
            else:
                found, others = _distortion(task, again), eased
            if found:
                more = [
                    f"There is a second mistake ({name}). {explain(name, task.advice)[-1]}"
                    for name in others
                ]
                return found[0], found[1] + more
    return None

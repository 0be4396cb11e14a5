"""The errors that a user can act on."""

from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches


class SchedulerError(Exception):
    """Any failure with a message meant for the scheduler."""


@dataclass(frozen=True)
class Problem:
    """One fault in the input: where it is, what is wrong and what to do."""

    where: str
    cause: str
    remedy: str

    def __str__(self) -> str:
        return f"{self.where}: {self.cause}. {self.remedy}"


class InputError(SchedulerError):
    """Bad input, or a file that cannot be read or written. `problems` lists every fault found."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


class FileOpenError(InputError):
    """A file that must be replaced is open in another program. Once it is closed, the same call can succeed."""


class NoScheduleError(SchedulerError):
    """The input is well formed, but its rules leave no schedule."""


class SolverError(SchedulerError):
    """The solver failed, or gave an answer that breaks a rule. This says nothing about whether a schedule exists."""


class Unreadable(ValueError):
    """A value that makes no sense. The caller knows where it stands and adds that."""

    def __init__(self, cause: str, remedy: str) -> None:
        super().__init__(cause, remedy)
        self.cause, self.remedy = cause, remedy

    def at(self, where: str) -> Problem:
        return Problem(where, self.cause, self.remedy)


def refuse(where: object, cause: str, remedy: str) -> InputError:
    return InputError(Problem(str(where), cause, remedy))


def nearest(word: str, choices: Iterable[str], cutoff: float = 0.6) -> str | None:
    by_folded = {choice.casefold(): choice for choice in choices}
    matches = get_close_matches(word.casefold()[:200], by_folded, n=1, cutoff=cutoff)
    return by_folded[matches[0]] if matches else None


def did_you_mean(word: str, choices: Iterable[str]) -> str:
    match = nearest(word, choices)
    return f'Did you mean "{match}"? ' if match else ""

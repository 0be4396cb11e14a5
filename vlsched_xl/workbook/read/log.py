"""Collect the problems and remarks of one reading, so that the user sees them all at once."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import lru_cache
from typing import TypeVar

from ...model.errors import InputError, Problem, Unreadable
from ...model.spelling.values import Value
from ...model.spelling.wording import quoted, some_of
from ..sheet import Cell

T = TypeVar("T")
Parse = Callable[[Value], T]


@dataclass
class Log:
    problems: list[Problem] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    # True for a workbook that has been built before.
    in_use: bool = False
    _gathered: dict[tuple[str, int], list[str]] = field(default_factory=dict)

    def remarks(self) -> list[str]:
        """The notes, each once."""
        gathered = [f"{words}: {some_of(cases, most)}." for (words, most), cases in self._gathered.items()]
        return list(dict.fromkeys([*self.notes, *gathered]))

    def gather(self, words: str, case: str, most: int = 12) -> None:
        """One note will list the cases of which the same words are said."""
        self._gathered.setdefault((words, most), []).append(case)

    def fault(self, where: str, cause: str, remedy: str) -> None:
        """Stops the run, once everything has been read."""
        self.problems.append(Problem(where, cause, remedy))

    def doubt(self, where: str, cause: str, remedy: str, meanwhile: str) -> None:
        """For a question whose usual answer unmans no post: it stops a new input, but not a schedule in use."""
        if self.in_use:
            self.notes.append(f"{where}: {cause}. {meanwhile} {remedy}")
        else:
            self.fault(where, cause, remedy)

    @contextmanager
    def at(self, where: str) -> Iterator[None]:
        """A value that cannot be read in this block is a fault of that place."""
        try:
            yield
        except Unreadable as error:
            self.problems.append(error.at(where))

    def read(self, cell: Cell, where: str, parse: Parse[T]) -> T | None:
        """None for a cell that cannot be read, which is a fault."""
        with self.at(where):
            return parse(_value_of(cell))
        return None

    def raise_problems(self) -> None:
        """Raise one error for all the faults, if there are any."""
        if self.problems:
            raise InputError(*dict.fromkeys(self.problems))


def _value_of(cell: Cell) -> Value:
    if cell.unstored:
        raise Unreadable(
            f"the formula {quoted(cell.formula)} has no stored value",
            "Open the file in Excel or LibreOffice, let it calculate and save it; or type the value.",
        )
    return cell.value


@lru_cache(maxsize=20_000, typed=True)
def fits(parse: Parse[T], value: Value) -> bool:
    """Whether the value can be read this way."""
    with suppress(Unreadable):
        return parse(value) is not None
    return False

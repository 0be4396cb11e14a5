"""The sheet Roster, read: everyone's days as the scheduler has them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from itertools import groupby

from ..clock import runs
from ..person import Leave
from ..spelling.duties import Times
from .cells import Said


@dataclass(frozen=True)
class TypedLine:
    # Empty for duties that nobody has yet.
    name: str
    days: Mapping[date, Said]
    squad: str = ""
    where: str = ""

    def on(self, day: date) -> Said:
        """A blank cell is a day off."""
        return self.days.get(day, Said())

    def absences(self) -> Iterator[Leave]:
        """Its runs of leave and of sickness."""
        if not self.name:
            return
        for run in runs(day.toordinal() for day, said in self.days.items() if said.is_away):
            for code, group in groupby(map(date.fromordinal, run), lambda day: self.on(day).code):
                days = list(group)
                yield Leave(self.name, days[0], days[-1], code, self.where)


@dataclass(frozen=True)
class TypedRoster:
    """It speaks for every day from its first to its last. On one that has no column, everyone is off."""

    first: date
    last: date
    lines: tuple[TypedLine, ...]

    @cached_property
    def dates(self) -> list[date]:
        return dates_between(self.first, self.last)

    @cached_property
    def absences(self) -> list[Leave]:
        """They count like rows of the sheet Leave."""
        return [leave for line in self.lines for leave in line.absences()]

    @property
    def spells(self) -> list[Times]:
        """All that are worked, on any line."""
        return [spell for line in self.lines for said in line.days.values() for spell in said.worked]

    @property
    def names(self) -> list[str]:
        return [line.name for line in self.lines if line.name]


def dates_between(first: date, last: date) -> list[date]:
    """Both included."""
    return [first + timedelta(day) for day in range((last - first).days + 1)]

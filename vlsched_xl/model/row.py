"""A row of a squad tab: one person's days, or those of an open line."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from .codes import OFF, is_absence, parse_duty
from .shifts import STANDARD_LENGTH
from .spelling.values import name_key

# The line of a row whose days were planned for its person, and do not repeat.
OWN_DAYS = ""


class Entry(NamedTuple):
    """One day of a row. `plan` is what was issued, `booked` what the Leave sheet says, `cell` what stands there."""

    plan: str = OFF
    cell: str = OFF
    booked: str = ""
    note: str = ""

    @property
    def untouched(self) -> str:
        """What the cell holds if nobody has typed in it."""
        return self.booked or self.plan

    @property
    def edited(self) -> bool:
        return self.cell != self.untouched

    @property
    def is_empty(self) -> bool:
        """Nothing planned, typed or noted."""
        return self.plan == OFF and not self.edited and not self.note

    @property
    def is_call_in(self) -> bool:
        return self.plan == OFF and parse_duty(self.cell) is not None

    @property
    def credited(self) -> str:
        """The cell, with an absence counted as the duty that it replaced."""
        return self.plan if is_absence(self.cell) else self.cell


@dataclass(frozen=True)
class Stint:
    """The days on which a row works a line. If they include the day after the period, it carries on into the next."""

    line: str
    days: range
    # True for the days before a joiner comes: whoever is named for those makes way on that day.
    stand_in: bool = False


@dataclass(frozen=True)
class Row:
    id: str
    squad: str
    name: str
    entries: tuple[Entry, ...]
    stint: Stint | None = None
    # Minutes in this person's training day.
    training: int = STANDARD_LENGTH
    by_hand: bool = False

    @cached_property
    def key(self) -> str:
        """Whose days these are: the person's, or else the row's own."""
        return name_key(self.name) or id_key(self.id)

    @cached_property
    def plan(self) -> tuple[str, ...]:
        return tuple(entry.plan for entry in self.entries)

    @cached_property
    def cells(self) -> tuple[str, ...]:
        return tuple(entry.cell for entry in self.entries)

    @property
    def who(self) -> str:
        """For messages."""
        if self.name and self.id:
            return f"{self.name} ({self.id})"
        return self.name or self.id

    @property
    def carries_on(self) -> bool:
        """Whether it works its line into the next period."""
        return self.stint is not None and len(self.entries) in self.stint.days

    @property
    def is_empty(self) -> bool:
        return all(entry.is_empty for entry in self.entries)

    def with_entries(self, entries: Iterable[Entry]) -> "Row":
        """The same row with other days."""
        return replace(self, entries=tuple(entries))

    def with_cells(self, codes: Mapping[int, str]) -> "Row":
        """The row with these codes typed on these days."""
        entries = list(self.entries)
        for day, code in codes.items():
            entries[day] = entries[day]._replace(cell=code)
        return self.with_entries(entries)


def id_key(row_id: str) -> str:
    """The key of a row with no name. No name's key starts with a space."""
    return f" {row_id}"


def is_id_key(key: str) -> bool:
    """Whether a key is a nameless row's."""
    return key.startswith(" ")


def days_off(days: int) -> tuple[Entry, ...]:
    """The entries of a row with nothing in it."""
    return (Entry(),) * days

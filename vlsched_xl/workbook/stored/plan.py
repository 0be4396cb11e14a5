"""What a build leaves for the next."""

import zlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, timedelta

from ...model.calendar_entries import CalendarEntry
from ...model.edits.changes import Changes
from ...model.post_plan import StandsByPerson
from ...model.report import Solved
from ...model.schedule import Schedule
from ...model.spelling.values import Value, text
from ..layout import FORMAT_VERSION

# An input sheet's rows by key, each as its texts by heading.
Entries = Mapping[str, Mapping[str, str]]


@dataclass(frozen=True)
class Footprint:
    """Enough about a generated sheet to tell our cells from the user's."""

    rows: int
    columns: int
    marks: tuple[int, ...]
    charts: int = 0


@dataclass(frozen=True, kw_only=True)
class StoredPlan:
    # With the cells and names that were written.
    schedule: Schedule
    solved: Solved
    changes: Changes
    weekly_cost: float
    # By name, what a setting that is left blank means in this workbook.
    defaults: Mapping[str, str]
    # The plain input at its last build, for telling its changes from those made in the schedule.
    base: Mapping[str, Entries]
    # The names of the sheets that were written: the inputs, those that are generated, and the user's own.
    input_sheets: tuple[str, ...] = ()
    footprints: Mapping[str, Footprint] = field(default_factory=dict)
    own_sheets: tuple[str, ...] = ()
    # Marks of the typing that came with the file when it was first written, and so was not done in it.
    inherited: tuple[int, ...] = ()
    # Duties that earlier builds of this period had, and that calendars must cancel.
    withdrawn: tuple[CalendarEntry, ...] = ()
    # What the sheet Post plan says.
    posts_stood: StandsByPerson = field(default_factory=dict)
    # That of the file from which it was read; this one is not stored.
    format_version: int = FORMAT_VERSION

    @property
    def sheets(self) -> tuple[str, ...]:
        """Ours, in the order in which their anchors are numbered."""
        return *self.input_sheets, *self.footprints


def mark(value: Value) -> int:
    """A short digest of a cell's value that survives saving in another program."""
    if isinstance(value, date):
        value = f"{value:%Y-%m-%d}"
    elif isinstance(value, int | float):
        value = f"{value + 0:.10g}"  # adding 0 drops the sign of -0.0
    elif isinstance(value, timedelta):
        value = f"{value.days}"
    return zlib.crc32(text(value).encode(errors="replace"))

"""Work out what a build reads, what it carries over, and where it writes."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date, timedelta
from pathlib import Path

from ..model.clock import PERIOD_DAYS
from ..model.edits import Change
from ..model.errors import InputError, refuse
from ..model.schedule import Schedule
from ..model.spelling import text
from ..workbook import saving
from ..workbook.layout import Extras
from ..workbook.read.files import load_book
from ..workbook.read.inputs import Reading
from ..workbook.read.merge import snapshot
from ..workbook.read.settings import Given
from ..workbook.sheet import Cell
from ..workbook.state import Entries, is_schedule
from .sources import Opened, Overrides, combined, open_file, opened_book

_SUFFIX = ".xlsx"


@dataclass(frozen=True)
class Job:
    source: Path
    output: Path
    stamp: saving.Stamp
    reading: Reading
    # Where the roster and the edits come from; a plain input where there are none.
    prior: Opened
    base: Mapping[str, Entries]
    # True where `prior` is the period before, which keeps its own edits in its own file.
    moves_on: bool = False
    # The period before as worked, where `prior` is not that period.
    before: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    lost_from_source: list[str] = field(default_factory=list)
    lost_from_output: list[str] = field(default_factory=list)

    @property
    def extras(self) -> Extras:
        return self.prior.extras

    def stranded(self, schedule: Schedule) -> Iterator[Change]:
        """Notes and added cells whose guard or date is no longer in the schedule."""
        rows, dates = ({row.id for row in schedule.rows}, {day.isoformat() for day in self.reading.inputs.dates})
        for row in self.prior.schedule.rows if self.prior.schedule else ():
            if own := self.extras.guards.get(row.id):
                gone = row.id not in rows
                reason = "no longer on the roster" if gone else "the date is outside the period"
                for place, note in own.notes.items():
                    if gone or (place[0].isdigit() and place not in dates):
                        yield Change(row.who, row.squad, f"note on {place}", note, reason)
                for (heading, _), cell in own.cells.items() if gone else ():
                    yield Change(
                        row.who, row.squad, heading, f"{cell.formula or text(cell.value)} {cell.note}".strip(), reason
                    )

    def losses(self, backup: Path | None) -> list[str]:
        found = ((self.lost_from_source, self.source), (self.lost_from_output, backup))
        return [
            f"Could not be carried over: {'; '.join(lost)}. You will find it in {file}." for lost, file in found if lost
        ]


def prepare(path: Path, output: Path | None, overrides: Overrides, next_period: bool, today: date) -> Job:
    stamp = saving.stamp(path)
    source = open_file(path)
    if next_period:
        return _next(path, source, output, overrides, today)
    if output is None:
        output = (
            path.with_suffix(_SUFFIX)
            if source.state and path.suffix.lower() != _SUFFIX
            else _usual_output(path, source)
        )
    _check_output(output)
    if output.exists() and output.samefile(path):
        if not source.state:
            raise refuse(
                output, "the schedule would replace its own input", "Name another file with -o, or leave -o out."
            )
        return Job(
            path, output, stamp, source.read(overrides, today), source, source.state.base, lost_from_output=source.lost
        )
    stamp, target = saving.stamp(output), _replaceable(output)
    if target and not source.state:
        reading, base = combined(source, target, overrides, today)
        return Job(
            path, output, stamp, reading, target, base, lost_from_source=source.lost, lost_from_output=target.lost
        )
    reading = source.read(overrides, today)
    base = source.state.base if source.state else snapshot(reading.kept)
    return Job(path, output, stamp, reading, source, base, lost_from_source=source.lost)


def _usual_output(path: Path, source: Opened) -> Path:
    return path if source.state else path.with_name(f"{path.stem}-schedule{_SUFFIX}")


def _check_output(output: Path) -> None:
    if output.suffix.lower() != _SUFFIX:
        raise refuse(output, f"a schedule is an {_SUFFIX} file", f"End its name in {_SUFFIX}.")
    saving.check_writable(output)


def _replaceable(output: Path) -> Opened | None:
    """The schedule that is there already, if any. No other file is ever replaced."""
    if not output.exists():
        return None
    try:
        book = load_book(output)
    except InputError:
        book = None
    if not book or not is_schedule(book):
        remedy = "Name another file with -o, or move this one away."
        raise refuse(output, "this file exists and is not a readable schedule, so it will not be overwritten", remedy)
    return opened_book(book)


def _next(path: Path, source: Opened, output: Path | None, overrides: Overrides, today: date) -> Job:
    if not source.schedule:
        built = _usual_output(path, source)
        remedy = (
            f"Name the schedule: vlsched-xl build {built.name} --next"
            if built.exists()
            else "Build it once without --next."
        )
        raise refuse(path.name, "--next continues a built schedule, and this is an input", remedy)
    start = source.schedule.start + timedelta(PERIOD_DAYS)
    stem = re.sub(r"-\d{4}-\d\d-\d\d$", "", path.stem)
    output = output or path.with_name(f"{stem}-{start}{_SUFFIX}")
    _check_output(output)
    overrides = {"replan_from": Given(Cell("today"), "--next"), **overrides, "start": Given(Cell(start), "--next")}
    stamp, target = saving.stamp(output), _replaceable(output)
    if not target:
        reading = source.read(overrides, today)
        return Job(
            path, output, stamp, reading, source, snapshot(reading.kept), moves_on=True, lost_from_source=source.lost
        )
    if not target.schedule or target.schedule.start != start:
        raise refuse(
            output, f"this is the schedule of another period than the one from {start}", "Name a new file with -o."
        )
    reading, base = combined(source, target, overrides, today)
    names = {row.id: row.name for row in target.schedule.rows}
    if differing := [row.id for row in source.schedule.rows if names.get(row.id, row.name) != row.name]:
        reading.notes.append(f"The two periods have different names on {', '.join(differing)}; each keeps its own.")
    worked = {row.id: row.cells for row in source.schedule.rows}
    return Job(path, output, stamp, reading, target, base, False, worked, source.lost, target.lost)

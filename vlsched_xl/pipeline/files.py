"""Work out what a build reads, what it carries over, and where it writes."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path

from ..model.edits.changes import OFF_THE_ROSTER, ChangeRow
from ..model.edits.settle import Settled
from ..model.errors import InputError, refuse
from ..model.inputs import Inputs
from ..model.row import Row
from ..model.schedule import Schedule
from ..model.spelling import name_key, text
from ..workbook import saving
from ..workbook.layout import Extras
from ..workbook.read.files import load_book
from ..workbook.read.inputs import Reading
from ..workbook.read.merge import snapshot
from ..workbook.read.settings import Given
from ..workbook.sheet import Cell
from ..workbook.stored import is_schedule
from ..workbook.stored.plan import Entries
from .sources import Opened, Overrides, combined, open_file, opened_book

_SUFFIX = ".xlsx"


@dataclass(frozen=True, kw_only=True)
class BuildFiles:
    source: Path
    output: Path
    stamp: saving.Stamp
    reading: Reading
    # Where the roster and the edits come from; a plain input where there are none.
    prior: Opened
    settled: Settled | None
    base: Mapping[str, Entries]
    # True where `prior` is the period before, which keeps its own edits in its own file.
    moves_on: bool = False
    # With --next: that period, as it was worked.
    period_before: Schedule | None = None
    lost_from_source: list[str] = field(default_factory=list)
    lost_from_output: list[str] = field(default_factory=list)

    @property
    def inputs(self) -> Inputs:
        return self.reading.inputs

    @property
    def notes(self) -> list[str]:
        return [*self.reading.notes, *(self.settled.notes if self.settled else ())]

    def _rows_given_up(self, schedule: Schedule) -> list[Row]:
        """The tabs' rows that are gone, or whose ID a build has passed on to someone else."""
        keys = {row.id: row.key for row in schedule.rows}
        return [
            row
            for row in (self.prior.typed.rows if self.prior.typed else ())
            if row.id not in keys or (row.name and keys[row.id] != name_key(schedule.people.current_name(row.name)))
        ]

    def extras_for(self, schedule: Schedule) -> Extras:
        """What the user added to our sheets, as far as it still has a place."""
        gone = {row.id for row in self._rows_given_up(schedule)}
        extras = self.prior.extras
        return replace(extras, guards={row_id: own for row_id, own in extras.guards.items() if row_id not in gone})

    def stranded(self, schedule: Schedule) -> Iterator[ChangeRow]:
        """Notes and added cells whose guard is no longer in the schedule."""
        for row in self._rows_given_up(schedule):
            own = self.prior.extras.guards.get(row.id)
            if not own:
                continue
            for place, note in own.notes.items():
                yield ChangeRow(row.who, row.squad, when=f"note on {place}", was=note, now=OFF_THE_ROSTER)
            for (heading, _), cell in own.cells.items():
                typed = f"{cell.formula or text(cell.value)} {cell.note}".strip()
                yield ChangeRow(row.who, row.squad, when=heading, was=typed, now=OFF_THE_ROSTER)

    def losses(self, backup: Path | None) -> Iterator[str]:
        """What could not be carried over, and where it still is."""
        for lost, file in ((self.lost_from_source, self.source), (self.lost_from_output, backup)):
            if lost:
                yield f"Could not be carried over: {'; '.join(lost)}. You will find it in {file}."


def prepare(path: Path, output: Path | None, overrides: Overrides, next_period: bool, today: date) -> BuildFiles:
    """Open and read everything, and refuse an output that must not be replaced."""
    stamp = saving.stamp(path)
    source = open_file(path)
    if next_period:
        return _following(path, source, output, overrides, today)
    output = output or _usual_output(path, source)
    _check_output(output)
    if output.exists() and output.samefile(path):
        if not source.stored:
            remedy = "Name another file with -o, or leave -o out."
            raise refuse(output, "the schedule would replace its own input", remedy)
        files = _from_one_file(path, source, output, stamp, source.read(overrides, today))
        return replace(files, lost_from_source=[], lost_from_output=source.lost)
    stamp, target = saving.stamp(output), _replaceable(output)
    if target and not source.stored:
        return _from_both_files(path, source, output, stamp, target, overrides, today)
    return _from_one_file(path, source, output, stamp, source.read(overrides, today))


def _from_one_file(path: Path, source: Opened, output: Path, stamp: saving.Stamp, reading: Reading) -> BuildFiles:
    return BuildFiles(
        source=path,
        output=output,
        stamp=stamp,
        reading=reading,
        prior=source,
        settled=source.settled(reading.inputs),
        base=source.stored.base if source.stored else snapshot(reading.kept),
        lost_from_source=source.lost,
    )


def _from_both_files(
    path: Path, source: Opened, output: Path, stamp: saving.Stamp, target: Opened, overrides: Overrides, today: date
) -> BuildFiles:
    reading, base = combined(source, target, overrides, today)
    return BuildFiles(
        source=path,
        output=output,
        stamp=stamp,
        reading=reading,
        prior=target,
        settled=target.settled(reading.inputs),
        base=base,
        lost_from_source=source.lost,
        lost_from_output=target.lost,
    )


def _usual_output(path: Path, source: Opened) -> Path:
    if not source.stored:
        return path.with_name(f"{path.stem}-schedule{_SUFFIX}")
    return path if path.suffix.lower() == _SUFFIX else path.with_suffix(_SUFFIX)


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


def _following(path: Path, source: Opened, output: Path | None, overrides: Overrides, today: date) -> BuildFiles:
    """For --next. Where that period has been built before, it is built again with this one as its history."""
    if not source.typed:
        built = _usual_output(path, source)
        remedy = "Build it once without --next."
        if built.exists():
            remedy = f"Name the schedule: vlsched-xl build {built.name} --next"
        raise refuse(path.name, "--next continues a built schedule, and this is an input", remedy)
    start = source.typed.period.next_start
    stem = re.sub(r"-\d{4}-\d\d-\d\d$", "", path.stem)
    output = output or path.with_name(f"{stem}-{start}{_SUFFIX}")
    _check_output(output)
    stamp, target = saving.stamp(output), _replaceable(output)

    own_inputs = source.read(overrides, today).inputs
    settled = source.settled(own_inputs)
    assert settled
    worked = settled.on_earlier_terms(settled.with_leave(own_inputs.leave))
    overrides = {"replan_from": Given(Cell("today"), "--next"), **overrides, "start": Given(Cell(start), "--next")}
    if not target:
        reading = source.read(overrides, today)
        return BuildFiles(
            source=path,
            output=output,
            stamp=stamp,
            reading=reading,
            prior=source,
            settled=settled,
            base=snapshot(reading.kept),
            moves_on=True,
            period_before=worked,
            lost_from_source=source.lost,
        )
    if not target.typed or target.typed.period.start != start:
        cause = f"this is the schedule of another period than the one from {start}"
        raise refuse(output, cause, "Name a new file with -o.")
    files = _from_both_files(path, source, output, stamp, target, overrides, today)
    names = {row.id: row.name for row in target.typed.rows}
    if differing := [row.id for row in source.typed.rows if names.get(row.id, row.name) != row.name]:
        files.reading.notes.append(
            f"The two periods have different names on {', '.join(differing)}; each keeps its own."
        )
    return replace(files, period_before=worked)

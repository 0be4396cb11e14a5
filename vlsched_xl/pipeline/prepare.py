"""Open and read the files of a build, and refuse an output that must not be replaced."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path

from ..model.edits.settle import Settled
from ..model.errors import InputError, refuse
from ..model.schedule import Schedule
from ..model.spelling.wording import some_of
from ..workbook import saving
from ..workbook.layout import REQUIREMENTS
from ..workbook.read.files import load_book
from ..workbook.read.inputs import Reading
from ..workbook.read.merge import snapshot
from ..workbook.read.settings import Given
from ..workbook.sheet import Book, Cell
from ..workbook.stored.hidden_sheet import is_schedule
from ..workbook.stored.plan import Entries
from .file_names import SUFFIX, period_after, schedule_for
from .files import BuildFiles
from .sources import Opened, Overrides, Source, combined, open_file, opened_book


@dataclass(frozen=True)
class _Output:
    path: Path
    # Taken before the file is read, so that no later save can go unseen.
    stamp: saving.Stamp
    # The schedule that is there already.
    earlier: Opened | None = None


def prepare(source: Source, output: Path | None, overrides: Overrides, today: date, *, next_period: bool) -> BuildFiles:
    """Without an `output`, a schedule is built in place and an input beside itself."""
    if isinstance(source, Book):
        if next_period or not output:
            cause = "only a schedule has a next period" if next_period else "it has no name to give the schedule"
            raise refuse(source.name, cause, 'Build it like this: build(frame, "site-schedule.xlsx")')
        return _from_minimums(source, _open_output(output), overrides, today)
    stamp = saving.stamp(source)
    opened = open_file(source)
    if next_period:
        return _following(source, opened, output, overrides, today)
    output = output or _usual_output(source, opened)
    _check_output(output)
    if output.exists() and output.samefile(source):
        if not opened.stored:
            remedy = "Name another file with -o, or leave -o out."
            raise refuse(output, "the schedule would replace its own input", remedy)
        return _in_place(opened, _Output(output, stamp), overrides, today)
    target = _open_output(output)
    if target.earlier and not opened.stored:
        return _from_both_files(source, opened, target, overrides, today)
    if target.earlier:
        _refuse_to_lose_typing(target.earlier, opened, output, source)
    files = _from_one_file(source, opened, target, overrides, today)
    return replace(files, lost_from_output=target.earlier.lost) if target.earlier else files


def _refuse_to_lose_typing(earlier: Opened, source: Opened, output: Path, path: Path) -> None:
    """Two schedules have no common base, so what was typed in each cannot be combined."""
    assert earlier.stored
    known = {*earlier.stored.inherited, *source.typing()}
    if lost := [words for mark, words in earlier.typing().items() if mark not in known]:
        raise refuse(
            output,
            f"this schedule holds typing that {path.name} lacks, and it would be lost: {some_of(lost, 5)}",
            f"To keep it, build {output.name} itself. To replace it, move it away, or name another file with -o.",
        )


def _from_source(
    path: Path | None,
    source: Opened,
    output: _Output,
    reading: Reading,
    *,
    settled: Settled | None,
    base: Mapping[str, Entries],
) -> BuildFiles:
    return BuildFiles(
        source=path,
        output=output.path,
        stamp=output.stamp,
        reading=reading,
        prior=source,
        settled=settled,
        base=base,
        cautions=source.cautions,
        lost_from_source=source.lost,
    )


def _from_one_file(path: Path | None, source: Opened, output: _Output, overrides: Overrides, today: date) -> BuildFiles:
    reading = source.read(overrides, today)
    base = source.stored.base if source.stored else snapshot(reading.kept)
    return _from_source(path, source, output, reading, settled=source.settled(reading.inputs), base=base)


def _in_place(schedule: Opened, output: _Output, overrides: Overrides, today: date) -> BuildFiles:
    files = _from_one_file(output.path, schedule, output, overrides, today)
    return replace(files, rebuilt=schedule.stored, lost_from_source=[], lost_from_output=schedule.lost)


def _from_both_files(path: Path, source: Opened, output: _Output, overrides: Overrides, today: date) -> BuildFiles:
    assert output.earlier
    reading, base = combined(source, output.earlier, overrides, today)
    files = _from_source(path, source, output, reading, settled=output.earlier.settled(reading.inputs), base=base)
    return replace(files, prior=output.earlier, rebuilt=output.earlier.stored, lost_from_output=output.earlier.lost)


def _from_minimums(minimums: Book, output: _Output, overrides: Overrides, today: date) -> BuildFiles:
    """A schedule that is there already keeps all but its Requirements, as if these had been pasted over them."""
    schedule = output.earlier
    if not schedule:
        return _from_one_file(None, Opened(minimums), output, overrides, today)
    others = [sheet for sheet in schedule.book.sheets if sheet is not schedule.book.sheet(REQUIREMENTS)]
    held = {name: now for name, now in schedule.book.held.items() if name != REQUIREMENTS}
    pasted = replace(schedule.book, sheets=[*minimums.sheets, *others], is_text=minimums.is_text, held=held)
    files = _in_place(replace(schedule, book=pasted), output, overrides, today)
    return replace(files, lost_from_output=schedule.lost)


def _following(path: Path, source: Opened, output: Path | None, overrides: Overrides, today: date) -> BuildFiles:
    """For --next. Where that period has been built before, it is built again with this one as its history."""
    if not source.typed:
        built = schedule_for(path)
        remedy = f"Use its schedule: vlsched-xl build {built.name} --next" if built.exists() else "Build it first."
        raise refuse(path.name, "the next period continues a built schedule, and this is an input", remedy)
    start = source.typed.period.next_start
    target = _open_output(output or period_after(path, start))

    own_inputs = source.read(overrides, today).inputs
    settled = source.settled(own_inputs)
    assert settled
    worked = settled.on_earlier_terms(settled.with_leave(own_inputs.leave))
    overrides = {"replan_from": Given(Cell("today"), "--next"), **overrides, "start": Given(Cell(start), "--next")}
    if not target.earlier:
        reading = source.read(overrides, today)
        files = _from_source(path, source, target, reading, settled=settled, base=snapshot(reading.kept))
        return replace(files, moves_on=True, period_before=worked)
    built_before = target.earlier.typed
    if not built_before or built_before.period.start != start:
        cause = f"this is the schedule of another period than the one from {start}"
        raise refuse(target.path, cause, "Move it away, or name a new file with -o.")
    files = _from_both_files(path, source, target, overrides, today)
    if differing := _ids_with_other_names(source.typed, built_before):
        note = f"The two periods have different names on {', '.join(differing)}; each keeps its own."
        files.reading.notes.append(note)
    return replace(files, period_before=worked)


def _ids_with_other_names(one: Schedule, other: Schedule) -> list[str]:
    names = {row.id: row.name for row in other.rows}
    return [row.id for row in one.rows if names.get(row.id, row.name) != row.name]


def _usual_output(path: Path, source: Opened) -> Path:
    if not source.stored:
        return schedule_for(path)
    return path if path.suffix.lower() == SUFFIX else path.with_suffix(SUFFIX)


def _check_output(output: Path) -> None:
    if output.suffix.lower() != SUFFIX:
        raise refuse(output, f"a schedule is an {SUFFIX} file", f"End its name in {SUFFIX}.")
    saving.check_writable(output)


def _open_output(output: Path) -> _Output:
    """No file but a schedule is ever replaced."""
    _check_output(output)
    stamp = saving.stamp(output)
    if not output.exists():
        return _Output(output, stamp)
    try:
        book = load_book(output)
    except InputError:
        book = None
    if not book or not is_schedule(book):
        remedy = "Move it away, or name another file with -o."
        raise refuse(output, "this file exists and is not a readable schedule, so it will not be overwritten", remedy)
    return _Output(output, stamp, opened_book(book))

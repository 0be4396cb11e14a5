"""`export`: hand-outs that reflect the scheduler's edits."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime
from pathlib import Path

from ..model.calendar_entries import entries_of, withdrawn
from ..model.clock import DAY, day_label, span
from ..model.coverage import Coverage
from ..model.errors import refuse
from ..model.period import Period
from ..model.post_plan import Posting, PostPlan
from ..model.spelling.wording import counted, some_of
from ..optimize.posts.plan import plan_posts
from ..planners.progress import Progress
from ..results import ExportResult
from ..workbook import saving
from ..workbook.export.calendars import Calendars, source_mark
from ..workbook.export.earlier_calendars import CALENDAR_MARK, read_calendar
from ..workbook.export.pay_table import PAY_TABLE_MARK, pay_table
from ..workbook.export.post_table import POST_TABLE_MARK, post_table
from .as_typed import ScheduleAsTyped, open_as_typed


@dataclass
class _HandOuts:
    files: dict[Path, bytes] = field(default_factory=dict)
    stale: list[Path] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def save(self) -> None:
        for file, content in self.files.items():
            saving.save(file, content, saving.stamp(file), backup=False)
        for file in self.stale:
            # Where the file system ignores case, a corrected capital leaves the same file.
            if not any(file.name.casefold() == new.name.casefold() and file.samefile(new) for new in self.files):
                saving.remove(file)


def export(
    path: Path, *, ics: Path | None, csv: Path | None, absences: bool, posts: Path | None, progress: Progress
) -> ExportResult:
    """See `vlsched_xl.export`."""
    if absences and not csv:
        raise refuse("--absences", "it adds rows to the pay table, and none was asked for", "Add --csv OUT.")
    if csv and posts and csv.resolve() == posts.resolve():
        raise refuse("--posts", "it names the same file as --csv", "Name another.")
    progress(f"Reading {path.name}")
    typed, made = open_as_typed(path), _HandOuts()
    if csv:
        _check_ours(csv, PAY_TABLE_MARK)
        made.files[csv] = pay_table(typed.schedule, typed.inputs, absences)
    coverage, plan = Coverage(typed.schedule), PostPlan((), ())
    if gaps := coverage.short_slots + coverage.open_slots:
        made.notes.append(f"The schedule is short or open in {counted(gaps, 'slot')}. Check says who could cover.")
    if posts or (ics and typed.inputs.posts_in_period):
        plan = plan_posts(coverage, typed.inputs.posts, typed.posts_stood)
    if posts:
        _check_ours(posts, POST_TABLE_MARK)
        made.files[posts] = post_table(plan, typed.schedule.period)
        made.notes += _on_unmanned_posts(plan, typed.schedule.period)
    if ics:
        _add_calendars(made, typed, path, ics, plan.postings if typed.inputs.posts_in_period else ())
    progress("Saving the files")
    made.save()
    if unknown := typed.schedule.unknown_codes():
        made.notes.append(f"Blank or unknown codes, exported as no duty: {len(unknown)}.")
    return ExportResult(files=tuple(made.files), read=typed.read, notes=(*typed.notes, *made.notes))


def _on_unmanned_posts(plan: PostPlan, period: Period) -> list[str]:
    stands = sorted(plan.unmanned)
    times = [f"{one.post} {day_label(period.on(one.start // DAY))} {span(one.start, one.end)}" for one in stands]
    return [f"Nobody stands these posts, so they have no row; run check for cover: {some_of(times)}."] if times else []


def _add_calendars(
    made: _HandOuts, typed: ScheduleAsTyped, workbook: Path, folder: Path, postings: Sequence[Posting]
) -> None:
    schedule = typed.schedule
    saving.make_folder(folder)
    calendars = Calendars(schedule, typed.inputs.settings, source_mark(workbook.stem), postings)
    calendars.cancel(withdrawn([*typed.earlier_entries, *entries_of(schedule)], schedule))
    followed: list[Path] = []
    foreign: list[Path] = []
    for file in sorted(folder.glob("*.ics")):
        if file.is_file() and CALENDAR_MARK in saving.beginning(file):
            earlier = read_calendar(saving.content(file))
            (followed if earlier and calendars.follow(file.name, earlier) else foreign).append(file)
    for name, content in calendars.files(datetime.now(UTC).replace(microsecond=0)):
        _check_ours(folder / name, CALENDAR_MARK)
        made.files[folder / name] = content
    made.stale = [file for file in followed if file not in made.files]
    for file in made.stale:
        saving.check_writable(file)

    if gone := calendars.only_cancelling():
        made.notes.append(f"These are off the roster; send them their calendars, which only cancel: {some_of(gone)}.")
    if made.stale:
        made.notes.append(f"Removed {counted(len(made.stale), 'outdated calendar')} from {folder}.")
    if replaced := [file.name for file in foreign if file in made.files]:
        made.notes.append(
            f"Calendars of another schedule were replaced; give each its own folder: {some_of(replaced)}."
        )
    if left := [file.name for file in foreign if file not in made.files]:
        made.notes.append(f"Calendars that are damaged or of another schedule were left as they are: {some_of(left)}.")


def _check_ours(file: Path, mark: bytes) -> None:
    saving.check_writable(file)
    if (beginning := saving.beginning(file)) and mark not in beginning:
        raise refuse(
            file,
            "this file exists and is not an earlier export, so it will not be overwritten",
            "Move it, or name another.",
        )

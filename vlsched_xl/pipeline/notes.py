"""What a build has to tell the scheduler about this run alone."""

from collections.abc import Iterator

from ..model.clock import day_label, hours
from ..model.edits.changes import with_cleared_names
from ..model.edits.upsets import ChangedWorkload, changed_duties, changed_workloads
from ..model.judge import Judge
from ..model.period import ONE_DAY
from ..model.report import Report
from ..model.schedule import Schedule
from ..model.spelling.wording import counted, some_of
from .files import BuildFiles
from .outcome import Outcome

# With more, the sheet Changes is the better list.
_MOST_CALLS = 30


def build_warnings(report: Report, files: BuildFiles, outcome: Outcome) -> Iterator[str]:
    """The Summary does not show these."""
    schedule, changes = report.schedule, report.changes
    if outcome.is_new and changes.cost_before is not None:
        yield f"Planned again: {changes.kept_share:.1%} of existing guards' cells are unchanged. See the sheet Changes."
    yield from _short_notice(files, schedule)
    yield from _other_workloads(files, schedule)
    yield from _past_days(schedule, outcome.is_new, outcome.first_day)
    if stopped := report.cover.why_stopped(report.period):
        yield stopped
    if report.inputs.posts_in_period and not report.post_plan:
        yield "There are too many duties for a sheet Post plan. For the same as a file, run export with --posts."
    if changes.misfits:
        yield f"Typed entries that no longer fit: {len(changes.misfits)}. The sheet Changes lists them."


def on_faulty_cells(report: Report) -> Iterator[str]:
    """Unknown codes and broken rules."""
    schedule = report.schedule
    if unknown := schedule.unknown_codes():
        yield f"Blank or unknown codes, which count as absent: {len(unknown)}. Check lists them."
    if broken := list(Judge(schedule, report.inputs.settings).broken_rules()):
        row, breach = broken[0]
        first = f"{row.who} on {day_label(schedule.period.on(breach.day))}: {breach.detail}"
        yield f"Rules broken in the cells: {len(broken)}, first by {first}. Check lists them."


def _short_notice(files: BuildFiles, schedule: Schedule) -> Iterator[str]:
    """Whose duty this build changes on the first two days to come."""
    stored, typed, shown = files.prior.stored, files.prior.typed, schedule.codes.shown
    if not stored or not typed:
        return
    told = with_cleared_names(stored.schedule, typed)
    first = max(files.inputs.open_from, files.inputs.today)
    for on in (first, first + ONE_DAY):
        changed = changed_duties(told, schedule, on)
        if calls := [f"{one.row.who} {shown(one.was) or 'blank'} to {shown(one.now)}" for one in changed]:
            yield f"Duties on {day_label(on)} have changed, so tell these people now: {some_of(calls, _MOST_CALLS)}."


def _other_workloads(files: BuildFiles, schedule: Schedule) -> Iterator[str]:
    if not files.prior.stored or not schedule.first_open_day:
        return
    changed = changed_workloads(files.prior.stored.schedule, schedule, files.inputs.settings)
    if people := [_workload_words(one) for one in changed]:
        yield f"A change of lines in mid-period alters what these work in it: {some_of(people)}."


def _workload_words(change: ChangedWorkload) -> str:
    was, now, parts = change.was, change.now, []
    if now.minutes != was.minutes:
        parts.append(f"{hours(now.minutes)} h instead of {hours(was.minutes)}")
    if now.training_days != was.training_days:
        parts.append(f"{counted(now.training_days, 'training day')} instead of {was.training_days}")
    return f"{change.row.name or change.row.id} ({' and '.join(parts)})"


def _past_days(schedule: Schedule, replanned: bool, first_day: int) -> Iterator[str]:
    period = schedule.period
    left_alone = f"Days before {day_label(period.on(first_day))} were left as they were"
    if first_day > schedule.first_open_day:
        yield f"{left_alone}, as in the last build. To plan them again, add --fresh."
    elif first_day and replanned:
        yield f"{left_alone}; the setting Replan from moves that day."
    if first_day == period.days:
        yield f"All {period.days} days are past. For the following period, build the schedule with --next."

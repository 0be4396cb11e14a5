"""What a build has to tell the scheduler about this run alone."""

from collections.abc import Iterator

from ..model.clock import day_label
from ..model.judge import Judge
from ..model.report import Report
from ..model.schedule import Schedule
from .files import BuildFiles
from .outcome import Outcome


def build_warnings(report: Report, files: BuildFiles, outcome: Outcome) -> Iterator[str]:
    """The Summary does not show these."""
    schedule, changes = report.schedule, report.changes
    if outcome.is_new and changes.cost_before is not None:
        yield f"Planned again: {changes.kept_share:.1%} of existing guards' cells are unchanged. See the sheet Changes."
    yield from _past_days(schedule, outcome.is_new, outcome.first_day)
    if report.inputs.posts_in_period and not report.post_plan:
        yield "There are too many duties for a sheet Post plan. For the same as a file, run export with --posts."
    if changes.misfits:
        yield f"Typed entries that no longer fit: {len(changes.misfits)}. The sheet Changes lists them."
    if unknown := schedule.unknown_codes():
        yield f"Blank or unknown codes, which count as absent: {len(unknown)}. Run check for the list."
    if broken := list(Judge(schedule, report.inputs.settings).broken_rules()):
        row, breach = broken[0]
        first = f"{row.who} on {day_label(schedule.period.on(breach.day))}: {breach.detail}"
        yield f"Rules broken in the cells: {len(broken)}, first by {first}. Run check for the list."


def _past_days(schedule: Schedule, replanned: bool, first_day: int) -> Iterator[str]:
    period = schedule.period
    left_alone = f"Days before {day_label(period.on(first_day))} were left as they were"
    if first_day > schedule.first_open_day:
        yield f"{left_alone}, as in the last build. To plan them again, add --fresh."
    elif first_day and replanned:
        yield f"{left_alone}; the setting Replan from moves that day."
    if first_day == period.days:
        yield f"All {period.days} days are past. For the following period, build the schedule with --next."

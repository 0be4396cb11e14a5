"""What a build has to tell the scheduler."""

from collections.abc import Iterator

from ..model.clock import day_label
from ..model.coverage import Coverage
from ..model.inputs import Inputs
from ..model.judge import Judge
from ..model.report import Report
from ..model.schedule import Schedule
from ..model.spelling import some_of
from .files import BuildFiles
from .issuing import Issued
from .minimum import past_minimum_notes
from .solving import Solution

# As a share of the lower bound.
_DEAR_STEADINESS = 0.1


def summary_notices(inputs: Inputs, coverage: Coverage, solution: Solution, issued: Issued) -> Iterator[str]:
    """Those that the Summary shows too."""
    roster, demand = solution.roster, solution.demand
    if roster.understaffed:
        short = demand.minimum.describe(slot for slot, people in enumerate(roster.missing(demand.minimum)) if people)
        outcome = f"These slots stay short: {short}." if short else "The minimum is still met."
        spent = f"Guards available ({len(roster.lines)}) is below the need, so the allowance is spent, then overtime."
        yield f"{spent} {outcome}"
    yield from _steadiness_notices(inputs.settings.steady_share, roster.steady_share)
    price = solution.solved.advice.price_of_steadiness or 0
    if price > _DEAR_STEADINESS * solution.solved.lower_bound:
        yield f"Steady shifts costs {price:,.0f} hours a week here. To save them, set it to none."
    yield from past_minimum_notes(inputs, solution.solved.relief, coverage.schedule)
    yield from issued.notices
    if open_lines := coverage.schedule.open_lines():
        yield f"Open lines: {open_lines}. Nobody works them, and a day that depends on one says OPEN."
    if demand.unplanned and not coverage.is_complete:
        events = some_of([post.name for post in demand.unplanned])
        yield f"No line is added for a post of a week or less ({events}). The sheet Cover says who could fill it."
    yield from issued.carried.notes
    if demand.sickness:
        yield from demand.sickness.warnings


def _steadiness_notices(wanted: float | None, kept: float | None) -> Iterator[str]:
    if wanted is None or kept == wanted:
        return
    instead = "People may change shift from one day to the next."
    if kept is not None:
        instead = f"It was planned for {kept:.0%}, and nobody changes shift without a day off."
    yield f"With these shifts and rules, Steady shifts of {wanted:.0%} is impossible or needs idle people. {instead}"


def build_warnings(report: Report, files: BuildFiles, solution: Solution, issued: Issued) -> Iterator[str]:
    """Those about this run alone."""
    schedule, changes = report.schedule, report.changes
    if files.prior.stored and solution.is_new:
        yield f"Planned again: {changes.kept_share:.1%} of existing guards' cells are unchanged. See the sheet Changes."
    yield from _past_days(schedule, solution.is_new, issued.first_day)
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

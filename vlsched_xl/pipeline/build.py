"""`build`: read, solve what changed, carry the edits over, verify, and write."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from pathlib import Path

from ..model.clock import PERIOD_DAYS, day_label
from ..model.coverage import Coverage
from ..model.edits import Changes, Issue, differences, first_open_day
from ..model.inputs import Inputs
from ..model.report import Report, Risk, Solved
from ..model.schedule import Schedule
from ..model.sickness import chance_of_shortage
from ..optimize.cover import propose_cover
from ..results import BuildResult
from ..workbook import saving
from ..workbook.state import State
from ..workbook.write.book import schedule_bytes
from .job import Job, prepare
from .needs import period_tariff
from .people import place_people, staff_keys, typed_over
from .planning import Plan, plan
from .schemes import Progress
from .sources import Overrides, what_was_read


def build(
    path: Path, output: Path | None, overrides: Overrides, fresh: bool, next_period: bool, progress: Progress
) -> BuildResult:
    today = date.today()
    progress(f"Reading {path.name}")
    job = prepare(path, output, overrides, next_period, today)
    inputs, prior, state = job.reading.inputs, job.prior.schedule, job.prior.state
    first_day = first_open_day(inputs, today) if prior and not job.moves_on else 0
    planned = plan(inputs, prior, state.solved if state else Solved(), first_day, fresh, progress)
    placement = place_people(
        inputs, planned.roster, prior, state.staff if state else {}, planned.is_new, fresh, first_day
    )
    issue = Issue(inputs, placement.roster, placement.names, prior, first_day)
    schedule = replace(issue.schedule, before=job.before, follows=True) if job.before else issue.schedule

    progress(f"Writing {job.output.name}")
    changes = _changes(job, issue, planned)
    notices = placement.notices + [
        f"{leave.where}: {leave.person} has leave booked, but no line." for leave in issue.unplaced_leave
    ]
    report = _report(inputs, schedule, planned, changes, notices)
    new_state = State(schedule, planned.solved, changes, report.weekly_cost, staff_keys(inputs), job.base)
    data, remarks = schedule_bytes(report, new_state, job.reading.kept, job.extras)
    backup = saving.save(job.output, data, job.stamp)

    notes = [
        *job.reading.notes,
        *report.notices,
        *_warnings(report, job, planned, first_day),
        *remarks,
        *job.losses(backup),
    ]
    counts = planned.solved.counts
    return BuildResult(
        output=job.output,
        backup=backup,
        start=schedule.start,
        scheme=schedule.roster.scheme.name,
        guards=len(schedule.roster.lines),
        squads=len(schedule.roster.squads()),
        billable_hours=round(counts.billable, 3) if counts and counts.billable is not None else None,
        weekly_cost_hours=round(report.weekly_cost, 3),
        lower_bound=round(planned.solved.lower_bound, 3),
        gap=round(report.gap, 5),
        short_slots=report.coverage.short_slots,
        solved=planned.is_new,
        read=what_was_read(path.name, inputs),
        notes=tuple(notes),
    )


def _changes(job: Job, issue: Issue, planned: Plan) -> Changes:
    """The list of moves stands until the plan changes again; misfits stand for the whole period."""
    prior, state, schedule = job.prior.schedule, job.prior.state, issue.schedule
    if not prior or not state:
        return Changes()
    changes = Changes()
    if not job.moves_on:
        changes = replace(state.changes, misfits=(*state.changes.misfits, *issue.misfits, *job.stranded(schedule)))
    lines_before = {line.id: line.codes for line in prior.roster.moved(issue.offset).lines}
    if not planned.is_new and schedule.after == lines_before:
        return changes
    moves, kept_share = differences(prior, schedule, issue.first_day)
    cost = schedule.roster.weekly_cost(period_tariff(job.reading.inputs))
    return replace(changes, cost_before=state.weekly_cost, cost_after=cost, kept_share=kept_share, moves=moves)


def _report(inputs: Inputs, schedule: Schedule, planned: Plan, changes: Changes, notices: list[str]) -> Report:
    tariff, roster, needs = period_tariff(inputs), schedule.roster, planned.needs
    coverage = Coverage(schedule, needs.minimum)
    cover = propose_cover(coverage, tariff, inputs)
    risk = None
    if needs.sickness:
        rates = needs.sickness.per_slot(needs.minimum)
        at_mean = chance_of_shortage(roster, needs.minimum, [rate.mean for rate in rates])
        at_allowance = chance_of_shortage(roster, needs.minimum, [rate.allowance for rate in rates])
        risk, notices = Risk(needs.sickness, at_mean, at_allowance), [*notices, *needs.sickness.warnings]
    if roster.understaffed:
        short = needs.minimum.describe(slot for slot, people in enumerate(roster.missing(needs.minimum)) if people)
        spent = f"Guards available ({len(roster.lines)}) is below the need, so the allowance is spent, then overtime."
        notices = [f"{spent} {f'These slots stay short: {short}.' if short else 'The minimum is still met.'}", *notices]
    holidays, cost = inputs.settings.holidays.among(inputs.dates), roster.weekly_cost(tariff)
    return Report(inputs, coverage, planned.solved, cost, holidays, cover, changes, risk, tuple(notices))


def _warnings(report: Report, job: Job, planned: Plan, first_day: int) -> Iterator[str]:
    schedule, changes = report.schedule, report.changes
    if job.prior.state and planned.is_new:
        yield f"Planned again: {changes.kept_share:.1%} of existing guards' cells are unchanged. See the sheet Changes."
        if first_day:
            first = day_label(schedule.date(first_day))
            yield f"Days before {first} were left as they were; the setting Replan from moves that day."
    if first_day == PERIOD_DAYS:
        yield "All 14 days are past. For the following period, build the schedule with --next."
    if job.prior.state and job.prior.schedule:
        yield from typed_over(report.inputs, job.prior.state.schedule, job.prior.schedule)
    if changes.misfits:
        yield f"Typed entries that no longer fit: {len(changes.misfits)}. The sheet Changes lists them."
    if unknown := schedule.unknown_codes():
        yield f"Blank or unknown codes, which count as absent: {len(unknown)}. Run check for the list."
    if broken := list(schedule.broken_rules(report.inputs.settings)):
        row, breach = broken[0]
        first = f"{row.who} on {day_label(schedule.date(breach.day))}: {breach.detail}"
        yield f"Rules broken in the cells: {len(broken)}, first by {first}. Run check for the list."

"""`build`: read, solve what changed, carry the edits over, verify, and write."""

from dataclasses import replace
from datetime import date
from pathlib import Path

from ..model.calendar_entries import CalendarEntry, entries_of, withdrawn
from ..model.coverage import Coverage
from ..model.edits.changes import Changes, differences
from ..model.inputs import Inputs
from ..model.pay import Tariff
from ..model.report import Report, Risk
from ..model.schedule import Schedule
from ..model.sickness import chance_of_shortage
from ..optimize.cover.propose import propose_cover
from ..planners.squads.schemes import Progress
from ..results import BuildResult
from ..workbook import saving
from ..workbook.stored.defaults import defaults_by_name
from ..workbook.stored.plan import StoredPlan
from ..workbook.write.book import schedule_bytes
from . import notes
from .files import BuildFiles, prepare
from .issuing import Issued, issue, starting_point
from .solving import Solution, solve_what_changed
from .sources import Overrides, what_was_read


def build(
    path: Path, output: Path | None, overrides: Overrides, *, fresh: bool, next_period: bool, progress: Progress
) -> BuildResult:
    """See `vlsched_xl.build`."""
    progress(f"Reading {path.name}")
    files = prepare(path, output, overrides, next_period, date.today())
    before = starting_point(files)
    solution = solve_what_changed(files.inputs, before, fresh, progress)
    issued = issue(files, solution, before.first_day, fresh)
    schedule = issued.carried.schedule

    progress(f"Writing {files.output.name}")
    report = _report(files, solution, issued)
    stored = StoredPlan(
        schedule=schedule,
        solved=solution.solved,
        changes=report.changes,
        weekly_cost=report.weekly_cost,
        defaults=defaults_by_name(files.reading.defaults),
        base=files.base,
        withdrawn=_withdrawn(files, schedule),
    )
    data, remarks = schedule_bytes(report, stored, files.reading.kept, files.extras_for(schedule))
    backup = saving.save(files.output, data, files.stamp)

    counts = solution.solved.counts
    warnings = notes.build_warnings(report, files, solution, issued)
    return BuildResult(
        output=files.output,
        backup=backup,
        start=schedule.period.start,
        days=schedule.period.days,
        scheme=schedule.roster.scheme.name,
        guards=len(schedule.roster.lines),
        squads=len(schedule.roster.squads()),
        billable_hours=round(counts.billable, 3) if counts and counts.billable is not None else None,
        weekly_cost_hours=report.weekly_cost,
        lower_bound=round(solution.solved.lower_bound, 3),
        gap=round(report.gap, 5),
        short_slots=report.coverage.short_slots,
        open_slots=report.coverage.open_slots,
        solved=solution.is_new,
        read=what_was_read(path.name, files.inputs),
        notes=(*files.notes, *report.notices, *warnings, *remarks, *files.losses(backup)),
    )


def _withdrawn(files: BuildFiles, schedule: Schedule) -> tuple[CalendarEntry, ...]:
    as_typed = entries_of(files.settled.schedule) if files.settled else ()
    return withdrawn([*files.prior.calendar_entries(), *as_typed], schedule)


def _report(files: BuildFiles, solution: Solution, issued: Issued) -> Report:
    inputs, schedule = files.inputs, issued.carried.schedule
    coverage = Coverage(schedule)
    weekly_cost = schedule.roster.weekly_cost(Tariff.for_the_roster(inputs.settings, inputs.period.cycle_start))
    return Report(
        inputs=inputs,
        coverage=coverage,
        cycle_minimum=solution.demand.minimum,
        solved=solution.solved,
        weekly_cost=round(weekly_cost, 3),
        holidays=inputs.settings.holidays.among(inputs.period.dates),
        cover=propose_cover(coverage, inputs, on_the_tabs={row.id for row in schedule.rows}),
        changes=_changes(files, issued, solution.is_new, weekly_cost),
        risk=_risk(inputs, solution),
        notices=tuple(notes.summary_notices(inputs, coverage, solution, issued)),
    )


def _changes(files: BuildFiles, issued: Issued, replanned: bool, weekly_cost: float) -> Changes:
    """The list of moves stands until the plan changes again; misfits stand for the whole period."""
    typed, stored, schedule = files.prior.typed, files.prior.stored, issued.carried.schedule
    if not typed or not stored or not files.settled:
        return Changes()
    changes = Changes()
    if not files.moves_on:
        misfits = (*stored.changes.misfits, *files.settled.misfits, *issued.carried.misfits, *files.stranded(schedule))
        changes = replace(stored.changes, misfits=misfits)
    if not replanned and _line_by_row(typed) == _line_by_row(schedule):
        return changes
    moves, kept_share = differences(typed, schedule, issued.first_day)
    return replace(changes, cost_before=stored.weekly_cost, cost_after=weekly_cost, kept_share=kept_share, moves=moves)


def _line_by_row(schedule: Schedule) -> dict[str, str]:
    return {row.id: row.stint.line for row in schedule.rows if row.stint and row.carries_on}


def _risk(inputs: Inputs, solution: Solution) -> Risk | None:
    sickness, minimum = solution.demand.sickness, solution.demand.minimum
    if not sickness:
        return None

    def by_date(rates: list[float]) -> list[float]:
        chances = chance_of_shortage(solution.roster, minimum, rates)
        return [chances[inputs.period.cycle_day(day)] for day in range(inputs.period.days)]

    groups = sickness.per_slot(minimum)
    return Risk(
        study=sickness,
        at_mean=by_date([group.mean for group in groups]),
        at_allowance=by_date([group.allowance for group in groups]),
    )

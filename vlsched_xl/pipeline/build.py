"""`build`: read, solve what changed, carry the edits over, verify, and write."""

from dataclasses import replace
from datetime import date
from pathlib import Path

from ..model.calendar_entries import CalendarEntry, entries_of, withdrawn
from ..model.codes import is_duty
from ..model.coverage import Coverage
from ..model.edits.changes import Changes, differences, with_cleared_names
from ..model.post_plan import PostPlan
from ..model.report import Report
from ..model.schedule import Schedule
from ..model.settings import BY_PATTERN, BY_SQUADS, BY_STAFF, TYPED
from ..optimize.cover.propose import propose_cover
from ..optimize.deadline import Deadline
from ..optimize.posts.plan import plan_posts
from ..planners.progress import Progress
from ..results import BuildResult
from ..workbook import saving
from ..workbook.stored.defaults import defaults_by_name
from ..workbook.stored.plan import StoredPlan
from ..workbook.write.book import schedule_bytes
from . import notes
from .by_pattern import by_pattern
from .by_roster import by_roster
from .by_squads import by_squads
from .by_staff import by_staff
from .files import BuildFiles
from .outcome import Outcome
from .prepare import prepare
from .receipt import what_was_read
from .sources import Overrides, Source

_PLANNERS = {BY_SQUADS: by_squads, BY_STAFF: by_staff, BY_PATTERN: by_pattern, TYPED: by_roster}
# With more, the sheet would take a workbook past the number of cells that can be read again.
_MOST_DUTIES_ON_A_POST_PLAN = 8_000


def build(
    source: Source, output: Path | None, overrides: Overrides, *, fresh: bool, next_period: bool, progress: Progress
) -> BuildResult:
    """See `vlsched_xl.build`."""
    progress(f"Reading {source.name}")
    files = prepare(source, output, overrides, date.today(), next_period=next_period)
    time_limit = Deadline(files.inputs.settings.time_limit)
    outcome = _PLANNERS[files.inputs.plan_by](files, fresh, progress)
    schedule, solved = outcome.coverage.schedule, outcome.solved

    progress(f"Writing {files.output.name}")
    report = _report(files, outcome, time_limit)
    stored = StoredPlan(
        schedule=schedule,
        solved=solved,
        changes=report.changes,
        weekly_cost=report.weekly_cost,
        defaults=defaults_by_name(files.reading.defaults),
        base=files.base,
        withdrawn=_withdrawn(files, schedule),
        posts_stood=report.post_plan.by_person() if report.post_plan else {},
        inherited=files.rebuilt.inherited if files.rebuilt else (),
    )
    extras = files.extras_for(schedule)
    data, remarks = schedule_bytes(report, stored, files.reading.kept, extras, is_a_new_file=not files.rebuilt)
    progress(f"Saving {files.output.name}")
    backup = saving.save(files.output, data, files.stamp)

    counts = solved.counts
    faults = tuple(notes.on_faulty_cells(report))
    warnings = (*notes.build_warnings(report, files, outcome), *faults, *files.cautions)
    return BuildResult(
        output=files.output,
        backup=backup,
        start=schedule.period.start,
        days=schedule.period.days,
        scheme=schedule.roster.scheme.name,
        guards=sum(bool(row.name) for row in schedule.rows) if schedule.has_own_days else len(schedule.roster.lines),
        squads=len(schedule.squads() if schedule.has_own_days else schedule.roster.squads()),
        billable_hours=round(counts.billable, 3) if counts and counts.billable is not None else None,
        weekly_cost_hours=report.weekly_cost,
        lower_bound=round(solved.lower_bound, 3),
        gap=round(report.gap, 5),
        short_slots=report.coverage.short_slots,
        open_slots=report.coverage.open_slots,
        solved=outcome.is_new,
        plan_by=schedule.planned_by,
        pattern=schedule.roster.rotation.title if schedule.roster.rotation else None,
        read=what_was_read(source.name, files.inputs),
        notes=(*files.notes, *report.notices, *warnings, *remarks, *files.losses(backup)),
        cautions=(*files.cautions, *files.inputs.cautions, *faults),
    )


def _withdrawn(files: BuildFiles, schedule: Schedule) -> tuple[CalendarEntry, ...]:
    as_typed = entries_of(files.settled.schedule) if files.settled else ()
    return withdrawn([*files.prior.calendar_entries(), *as_typed], schedule)


def _report(files: BuildFiles, outcome: Outcome, time_limit: Deadline) -> Report:
    inputs, coverage = files.inputs, outcome.coverage
    return Report(
        inputs=inputs,
        coverage=coverage,
        cycle_minimum=outcome.cycle_minimum,
        solved=outcome.solved,
        weekly_cost=round(outcome.weekly_cost, 3),
        holidays=inputs.settings.holidays.among(inputs.period.dates),
        cover=propose_cover(coverage, inputs, {row.id for row in coverage.schedule.rows}, time_limit),
        changes=_changes(files, outcome),
        risk=outcome.risk,
        notices=(*inputs.cautions, *outcome.notices),
        unmet=outcome.unmet,
        on_the_rotation=outcome.on_the_rotation,
        side_by_side=outcome.side_by_side,
        post_plan=_post_plan(files, coverage),
    )


def _post_plan(files: BuildFiles, coverage: Coverage) -> PostPlan | None:
    inputs, stored = files.inputs, files.prior.stored
    if not inputs.posts_in_period:
        return None
    if sum(is_duty(code) for row in coverage.schedule.rows for code in row.cells) > _MOST_DUTIES_ON_A_POST_PLAN:
        return None
    is_same_period = stored is not None and stored.schedule.period.start == inputs.period.start
    return plan_posts(coverage, inputs.posts, stored.posts_stood if stored and is_same_period else {})


def _changes(files: BuildFiles, outcome: Outcome) -> Changes:
    """The list of moves stands until the plan changes again; misfits stand for the whole period."""
    typed, stored, schedule = files.prior.typed, files.prior.stored, outcome.coverage.schedule
    if not typed or not stored or not files.settled:
        return Changes()
    if files.moves_on and (typed.has_own_days or schedule.has_own_days):
        return Changes()  # nobody had been told of these days
    changes = Changes()
    if not files.moves_on:
        misfits = (*stored.changes.misfits, *files.settled.misfits, *outcome.misfits, *files.stranded(schedule))
        changes = replace(stored.changes, misfits=misfits)
    moves, kept_share = differences(with_cleared_names(stored.schedule, typed), schedule, outcome.first_day)
    is_same_plan = not outcome.is_new and _line_by_row(typed) == _line_by_row(schedule)
    if is_same_plan and (files.moves_on or not moves):
        return changes
    changes = replace(changes, cost_before=stored.weekly_cost, cost_after=outcome.weekly_cost)
    return replace(changes, kept_share=kept_share, moves=moves)


def _line_by_row(schedule: Schedule) -> dict[str, str]:
    return {row.id: row.stint.line for row in schedule.rows if row.stint and row.carries_on}

"""`check`: gaps, broken rules, and who could cover."""

from collections.abc import Iterable
from pathlib import Path

from ..model.clock import clock, end_clock
from ..model.coverage import Coverage, Shortage
from ..model.judge import Judge
from ..model.period import Period
from ..model.proposals import Proposal
from ..model.row import Row
from ..model.schedule import Schedule
from ..optimize.cover.propose import propose_cover
from ..optimize.deadline import Deadline
from ..results import CellProblem, CheckResult, CoverResult, ShortageResult
from .as_typed import open_as_typed


def check(path: Path) -> CheckResult:
    """See `vlsched_xl.check`."""
    typed = open_as_typed(path)
    schedule, period = typed.schedule, typed.schedule.period
    coverage = Coverage(schedule)
    cover = propose_cover(coverage, typed.inputs, typed.ids_on_the_tabs, Deadline(typed.inputs.settings.time_limit))
    stopped = cover.why_stopped(period)
    unknown = [_problem(schedule, row, day, "code", "counts as absent") for row, day in schedule.unknown_codes()]
    broken = [
        _problem(schedule, row, breach.day, breach.rule, breach.detail)
        for row, breach in Judge(schedule, typed.inputs.settings).broken_rules()
    ]
    return CheckResult(
        short_slots=coverage.short_slots,
        shortages=_shortages(period, coverage.shortages()),
        open_slots=coverage.open_slots,
        open_duties=_shortages(period, coverage.open_duties()),
        cover=tuple(_proposal(schedule, proposal) for proposal in cover.proposals),
        cover_from=period.on(cover.first_day),
        cover_by_day=cover.by_day,
        cover_stopped_at=None if cover.stopped_at is None else period.on(cover.stopped_at),
        uncovered=_shortages(period, cover.remaining),
        unknown_codes=tuple(unknown),
        broken_rules=tuple(broken),
        open_lines=schedule.open_lines(),
        currency=typed.inputs.settings.currency or "",
        read=typed.read,
        notes=(*typed.notes, stopped) if stopped else typed.notes,
        cautions=typed.cautions,
    )


def _shortages(period: Period, found: Iterable[Shortage]) -> tuple[ShortageResult, ...]:
    return tuple(
        ShortageResult(
            date=period.on(gap.day),
            start=clock(gap.start),
            end=end_clock(gap.end),
            missing=gap.missing,
            skill=gap.skill,
        )
        for gap in found
    )


def _proposal(schedule: Schedule, proposal: Proposal) -> CoverResult:
    row = proposal.row
    return CoverResult(
        id=row.id,
        name=row.name,
        squad=row.squad,
        date=schedule.period.on(proposal.day),
        code=schedule.codes.shown(proposal.code),
        kind=proposal.kind,
        cost=round(proposal.pay, 2) + 0.0,
        new_row=proposal.new_row,
    )


def _problem(schedule: Schedule, row: Row, day: int, rule: str, detail: str) -> CellProblem:
    on, code = schedule.period.on(day), schedule.shown(row, day)
    return CellProblem(id=row.id, name=row.name, squad=row.squad, date=on, code=code, rule=rule, detail=detail)

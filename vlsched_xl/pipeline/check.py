"""`check`: shortages, broken rules, and who could cover."""

from collections.abc import Iterable
from pathlib import Path

from ..model.clock import clock, end_clock
from ..model.coverage import Coverage, Shortage
from ..model.schedule import Row
from ..optimize.cover import propose_cover
from ..results import CellProblem, CheckResult, CoverResult, ShortageResult
from .current import open_current
from .needs import period_tariff


def check(path: Path) -> CheckResult:
    current = open_current(path)
    inputs, schedule = current.inputs, current.schedule
    coverage = Coverage(schedule, current.minimum)
    cover = propose_cover(coverage, period_tariff(inputs), inputs)

    def shortages(found: Iterable[Shortage]) -> tuple[ShortageResult, ...]:
        return tuple(
            ShortageResult(date=schedule.date(s.day), start=clock(s.start), end=end_clock(s.end), missing=s.missing)
            for s in found
        )

    def problem(row: Row, day: int, rule: str, detail: str) -> CellProblem:
        return CellProblem(
            id=row.id,
            name=row.name,
            squad=row.squad,
            date=schedule.date(day),
            code=row.cells[day],
            rule=rule,
            detail=detail,
        )

    return CheckResult(
        short_slots=coverage.short_slots,
        shortages=shortages(coverage.shortages()),
        cover=tuple(
            CoverResult(
                id=p.row.id,
                name=p.row.name,
                squad=p.row.squad,
                date=schedule.date(p.day),
                code=p.code,
                kind=p.kind,
                cost=round(p.pay, 2),
            )
            for p in cover.proposals
        ),
        uncovered=shortages(cover.remaining),
        unknown_codes=tuple(problem(row, day, "code", "counts as absent") for row, day in schedule.unknown_codes()),
        broken_rules=tuple(problem(row, *breach) for row, breach in schedule.broken_rules(inputs.settings)),
        open_lines=schedule.open_lines() if inputs.staff else 0,
        read=current.read,
        notes=current.notes,
    )

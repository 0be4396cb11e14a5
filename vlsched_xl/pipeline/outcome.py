"""What any way of planning hands to a build."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..model.codes import parse_duty
from ..model.coverage import Coverage
from ..model.demand import Demand
from ..model.edits.changes import ChangeRow
from ..model.report import Risk, RotationReport, Solved
from ..model.requests import UnmetWish
from ..model.sickness import SickStudy, chance_of_shortage
from ..model.typed.worth import SideBySide


@dataclass(frozen=True, kw_only=True)
class Outcome:
    # With the schedule.
    coverage: Coverage
    solved: Solved
    # False where the plan was taken over as it was.
    is_new: bool
    # The plan of earlier days is as it was.
    first_day: int
    misfits: Sequence[ChangeRow]
    # Those that the Summary shows too.
    notices: tuple[str, ...]
    weekly_cost: float
    # The repeating minimum that the shifts were priced for.
    cycle_minimum: Demand
    risk: Risk | None
    unmet: tuple[UnmetWish, ...] = ()
    on_the_rotation: RotationReport | None = None
    side_by_side: SideBySide | None = None


def risk_in_the_cells(coverage: Coverage, sickness: SickStudy | None) -> Risk | None:
    """The period is taken as a ring, so that its last night stands in for the one before its first day."""
    if not sickness:
        return None
    schedule, grid = coverage.schedule, coverage.grid
    minimum = replace(grid, people=grid.people[: schedule.period.days * grid.per_day])
    cells = (cell for row in schedule.rows if not schedule.is_open(row) for cell in enumerate(row.cells))
    duties = Counter((day, duty) for day, code in cells if (duty := parse_duty(code)))
    return Risk.at_both_rates(sickness, minimum, lambda rates: chance_of_shortage(duties, minimum, rates))

"""What any way of planning hands to a build."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..model.coverage import Coverage
from ..model.demand import Demand
from ..model.edits.changes import ChangeRow
from ..model.report import Risk, Solved
from ..model.requests import UnmetWish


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

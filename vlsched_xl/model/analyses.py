"""The results of the analyses behind the Advice and Shift counts sheets."""

from dataclasses import dataclass

from .pay import WEEKS_A_YEAR
from .shifts import Scheme, Shift

# A smaller gap is the solver's rounding.
_LEAST_TRUE_GAP = 1e-6
_LEAST_GAP_SHOWN = 0.0001


@dataclass(frozen=True)
class ShiftCount:
    """People on one shift of one day. `held[i]` of them stay at least i + 1 hours longer."""

    day: int
    shift: Shift
    people: int
    held: tuple[int, ...]
    unit_cost: float
    cost: float


@dataclass(frozen=True)
class Counts:
    """Step 6 for one scheme. `billable` and `bound` are hours a week; `problem` says why there are none."""

    scheme: Scheme
    billable: float | None = None
    bound: float | None = None
    rows: tuple[ShiftCount, ...] = ()
    problem: str = ""
    # For a design: other shifts that bill about as little, and may make a cheaper roster.
    runners_up: tuple[tuple[Shift, ...], ...] = ()

    @property
    def gap(self) -> float:
        return max(0.0, 1 - self.bound / self.billable) if self.billable and self.bound is not None else 0.0

    @property
    def optimal(self) -> bool:
        return self.billable is not None and self.gap < _LEAST_TRUE_GAP

    @property
    def proof(self) -> str:
        return "optimal" if self.optimal else f"gap {max(self.gap, _LEAST_GAP_SHOWN):.2%}"


@dataclass(frozen=True)
class Comparison:
    counts: tuple[Counts, ...]
    # The heuristic's steps, each a heading and a sentence.
    reasoning: tuple[tuple[str, str], ...] = ()

    def named(self, name: str | None) -> Counts | None:
        wanted = (name or "").casefold()
        return next((counts for counts in self.counts if counts.scheme.name.casefold() == wanted), None)

    def in_use(self, name: str | None) -> Counts | None:
        """The scheme that savings are measured against."""
        solved = [counts for counts in (self.named(name), *self.counts) if counts and counts.billable is not None]
        return solved[0] if solved else None


@dataclass(frozen=True)
class Peak:
    weekdays: tuple[int, ...]
    start: int
    end: int
    level: int
    post_hours: float
    saving: float


@dataclass(frozen=True)
class Force:
    """The best that any roster of this many guards can do, per week."""

    guards: int
    cost: float
    hold_hours: float
    hold_share: float
    short_hours: float


@dataclass(frozen=True)
class Advice:
    peaks: tuple[Peak, ...] = ()
    forces: tuple[Force, ...] = ()
    smallest_with_allowance: int = 0
    smallest_without_allowance: int = 0
    # Hours a week that each adds to a roster; None where it is not in force.
    price_of_steadiness: float | None = None
    price_of_reserve: float | None = None
    # Whether those come from whole rosters, or only from their lower bounds.
    priced_by_rosters: bool = False


def yearly_money(weekly_hours: float, wage: float) -> float:
    """Billable hours a week, as money a year."""
    return weekly_hours * wage * WEEKS_A_YEAR

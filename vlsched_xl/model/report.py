"""All that a built workbook shows."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property

from .agreed import as_lax_as
from .analyses import Advice, Comparison, Counts
from .breaks import ReliefDay
from .coverage import Coverage
from .demand import Demand
from .edits.changes import Changes
from .inputs import Inputs
from .payroll import Payroll
from .period import Period
from .post_plan import PostPlan
from .proposals import Cover
from .requests import UnmetWish
from .rotation import Rotation
from .rotation_figures import Figures, PatternChoice
from .schedule import Schedule
from .settings import Settings
from .sickness import SickStudy
from .typed.worth import SideBySide


@dataclass(frozen=True)
class Solved:
    """Results kept from build to build. `fingerprints` tells what each was solved for."""

    fingerprints: Mapping[str, str] = field(default_factory=dict)
    relief: tuple[ReliefDay, ...] = ()
    comparison: Comparison = field(default_factory=lambda: Comparison(()))
    # Step 6 for the shifts that the roster uses.
    counts: Counts | None = None
    advice: Advice = field(default_factory=Advice)
    lower_bound: float = 0.0
    # The weekly cost of each scheme that was rostered.
    roster_costs: Mapping[str, float] = field(default_factory=dict)
    # And the least that each one's roster could cost.
    roster_bounds: Mapping[str, float] = field(default_factory=dict)
    # By staff: the share of the roster's penalties that is not proved unavoidable.
    penalty_gap: float = 0.0
    # By pattern: the rotations that could be worked here.
    patterns: tuple[PatternChoice, ...] = ()
    # Typed: the roster of ours that theirs is set beside, by each row's ID.
    trial: Mapping[str, tuple[str, ...]] = field(default_factory=dict)


@dataclass(frozen=True)
class Risk:
    """The chance of a short slot on each day of the period, at the history's mean sick rate and at its allowance."""

    study: SickStudy
    at_mean: list[float]
    at_allowance: list[float]

    @classmethod
    def at_both_rates(cls, study: SickStudy, minimum: Demand, chances: Callable[[list[float]], list[float]]) -> "Risk":
        """`chances` turns a sick rate for each slot of `minimum` into a chance for each day of the period."""
        groups = study.per_slot(minimum)
        return cls(study, chances([group.mean for group in groups]), chances([group.allowance for group in groups]))


@dataclass(frozen=True)
class RotationReport:
    rotation: Rotation
    # With the teams as they are.
    figures: Figures
    more_for_the_allowance: int
    # The same, for each weekday on which pay weeks could begin.
    figures_by_pay_weekday: Mapping[int, Figures]


@dataclass(frozen=True, kw_only=True)
class Report:
    inputs: Inputs
    coverage: Coverage
    # The repeating minimum that the roster was planned for.
    cycle_minimum: Demand
    solved: Solved
    weekly_cost: float
    holidays: Mapping[date, str]
    cover: Cover
    changes: Changes
    risk: Risk | None
    notices: tuple[str, ...]
    unmet: tuple[UnmetWish, ...] = ()
    # None for a site without posts.
    post_plan: PostPlan | None = None
    # None unless the plan is by pattern.
    on_the_rotation: RotationReport | None = None
    # None unless the plan is typed.
    side_by_side: SideBySide | None = None

    @property
    def schedule(self) -> Schedule:
        return self.coverage.schedule

    @property
    def period(self) -> Period:
        return self.inputs.period

    @property
    def gap(self) -> float:
        """How far the cost may be above the best possible; by staff, the penalties."""
        if self.schedule.has_own_days:
            return self.solved.penalty_gap
        bound = self.solved.lower_bound
        return max(0.0, self.weekly_cost / bound - 1) if bound else 0.0

    @cached_property
    def wage(self) -> float:
        """What turns billable hours into money."""
        return Payroll(self.schedule, self.inputs.settings).mean_wage()

    @cached_property
    def live_rules(self) -> Settings:
        """What the formulas hold the cells to."""
        return as_lax_as(self.schedule.roster.given_pattern, self.period, self.inputs.settings)

    def title(self, what: str) -> str:
        """A sheet's title, with the site's name in front."""
        site = self.inputs.settings.site
        return f"{site} · {what}" if site else what

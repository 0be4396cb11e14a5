"""Design a rotation: a ring of weeks for the people on Staff, or else for the fewest."""

import math
from collections.abc import Collection
from dataclasses import dataclass, replace
from datetime import date

from ...model.agreed import worst_breaches
from ...model.clock import HOUR, WEEK_DAYS, monday_of
from ...model.demand import Demand
from ...model.errors import NoScheduleError, SolverError
from ...model.pay import Tariff
from ...model.rotation import RingDesign, Rotation, Team
from ...model.settings import Settings
from ...model.shift_codes import NO_CODES, ShiftCodes
from ...model.shifts import DESIGNED, Scheme, Shift
from ...optimize.counts import solve_counts, uncovered
from ...optimize.deadline import Deadline
from ...optimize.rotation.engine import any_ring, design_ring
from ...optimize.rotation.problem import weeks_in
from .given import team_names
from .ring_problem import RingSpec, one_week, usual_minutes

# Beyond this, several people share each week.
_LONGEST_RING = 208
# The network grows with the square of the shifts. Of more, only those of the cheapest cover are used.
_MOST_SHIFTS = 6
_TEAM_SIZES_TRIED = 4


@dataclass(frozen=True, kw_only=True)
class Brief:
    """`target` is a cycle of 14 days. With no `staff`, the fewest people are wanted."""

    target: Demand
    scheme: Scheme
    settings: Settings
    pay_weekday: int
    staff: int = 0

    def specs(self, deadline: Deadline) -> list[RingSpec]:
        """The sizes of ring and team to try, in turn."""
        week, teams = one_week(self.target), self.settings.teams
        spec = RingSpec(
            target=week,
            shifts=self._shifts(deadline),
            settings=self.settings,
            pay_weekday=self.pay_weekday,
            weeks=teams,
        )
        if self.staff:
            weeks = teams or self.staff // math.ceil(self.staff / _LONGEST_RING)
            return [replace(spec, weeks=weeks, team_size=max(1, self.staff // weeks), has_staff=True)]
        people = week.weekly_hours * HOUR / usual_minutes(self.settings)
        least = math.ceil(people / (teams or _LONGEST_RING))
        most = max(least + _TEAM_SIZES_TRIED, max(week.people) + 1)
        return [replace(spec, team_size=size) for size in range(least, most)]

    def _shifts(self, deadline: Deadline) -> tuple[Shift, ...]:
        if len({(shift.start, shift.length) for shift in self.scheme.shifts}) <= _MOST_SHIFTS:
            return self.scheme.shifts
        either_week = self.target.at_least(self.target.turned(WEEK_DAYS))
        tariff = Tariff(replace(self.settings, max_hold=0), either_week.first_weekday)
        used = {row.shift for row in solve_counts(either_week, self.scheme, tariff, deadline).rows}
        return tuple(used) or self.scheme.shifts

    def people_in_a_ring(self, deadline: Deadline) -> int | None:
        """Those of the first that is found, with no care for its comfort."""
        for spec in self.specs(deadline):
            if found := any_ring(spec.problem(), deadline):
                return weeks_in(found.ring) * spec.team_size
            if deadline.passed:
                break
        return None


def designed_rotation(
    brief: Brief, begins: date, codes: ShiftCodes, on_staff: Collection[str], deadline: Deadline
) -> Rotation | None:
    """None where no ring was found. `on_staff` are the letters under Squad."""
    if slots := uncovered(brief.target, brief.scheme.shifts, max_hold=0):
        when = brief.target.describe(slots)
        remedy = "A designed rotation plans no hold-overs, so add a shift for those times on the sheet Shifts."
        raise NoScheduleError(f"Scheme {brief.scheme.name}: no shift covers {when}. {remedy}")
    for spec in brief.specs(deadline):
        if found := design_ring(spec.problem(), deadline):
            break
        if deadline.passed:
            return None
    else:
        return None

    sequence, weeks = spec.codes(found.ring), weeks_in(found.ring)
    names = team_names(weeks, on_staff) if brief.settings.teams else [str(week + 1) for week in range(weeks)]
    rotation = Rotation(
        name=DESIGNED,
        sequences=(sequence,),
        letters=NO_CODES,
        teams=tuple(Team(name, sequence=0, offset=week * WEEK_DAYS) for week, name in enumerate(names)),
        begins=monday_of(begins),
        design=RingDesign(
            staff=brief.staff,
            team_size=spec.team_size,
            fewest_weeks=found.fewest_weeks,
            most_weekends_off=found.most_weekends_off,
        ),
    )
    breaches = worst_breaches(rotation, brief.pay_weekday, brief.settings)
    if breach := next(iter(breaches.values()), None):
        raise SolverError(f"The rotation that was designed breaks a rule ({breach.detail}), so nothing was written.")
    return rotation.with_letters_from(codes)

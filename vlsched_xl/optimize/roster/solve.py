"""The best roster for one scheme, with a lower bound, or the reason that there is none."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import ceil, inf
from typing import Any

from ...model.clock import HOUR, hours
from ...model.errors import NoScheduleError
from ...model.roster import Roster
from ...model.settings import Settings
from ...model.shifts import Scheme, Shift
from ..counts import uncovered
from ..solver import Deadline
from .bound import Estimate, Relaxation
from .brief import Brief
from .search import best_roster, squad_sizes, with_force

_MOST_SHIFTS = 10
_WORTH_MIXING = 1.06


@dataclass(frozen=True)
class RosterProblem:
    brief: Brief

    @cached_property
    def _unlimited(self) -> Relaxation:
        return Relaxation(_changed(self.brief, guards_available=None))

    @cached_property
    def estimate(self) -> Estimate | None:
        """The relaxation's optimum with any number of guards; None where it breaks a rule."""
        estimate = self._unlimited.estimate()
        if not estimate or not estimate.sound or self._hires_to_dilute_holds(estimate):
            return None
        return estimate

    def _hires_to_dilute_holds(self, estimate: Estimate) -> bool:
        """Where only hold-overs reach a slot, idle guards would bring their share down. That is no answer."""
        share = self.brief.settings.hold_share
        if not share or not uncovered(self.brief.minimum, self.brief.scheme.shifts, max_hold=0):
            return False
        free = Relaxation(_changed(self.brief, guards_available=None, hold_share=None)).estimate()
        return free is not None and estimate.paid_hours > 1.25 * free.paid_hours

    @cached_property
    def bound(self) -> float:
        return self._unlimited.lower_bound(self.estimate.guards) if self.estimate else inf

    def bound_for(self, roster: Roster) -> float:
        """In a freeze: the least that this many guards, covering what these cover, can cost."""
        if not roster.understaffed:
            return self.bound
        minimum = self.brief.minimum
        covered = replace(minimum, people=tuple(map(min, minimum.people, roster.on_post(minimum))))
        brief = replace(_changed(self.brief, hold_share=None), minimum=covered, target=covered)
        estimate = Relaxation(brief).estimate(len(roster.lines))
        return estimate.cost if estimate else 0.0

    def solve(self, deadline: Deadline, rival: float = inf) -> Roster | None:
        available = self.brief.settings.guards_available
        if not self.estimate:
            return None
        brief = self._with_fewer_shifts().brief
        roster = None
        if not available or self.estimate.guards <= available + 1e-6:
            roster = self._best(brief, deadline, rival)
        # With a large force available, a failure lies in the rules and not in the numbers.
        if not roster and available and available < 2 * self.estimate.guards + squad_sizes(brief.settings)[1]:
            roster = best_roster(with_force(brief), deadline)
        return roster and replace(roster, scheme=self.brief.scheme)

    def _best(self, brief: Brief, deadline: Deadline, rival: float) -> Roster | None:
        """Lines of one length come first: mixing lengthens training, brings weekly overtime and slows the search."""
        found = []
        for mixed in (False, True)[len(brief.full_time_lengths) < 2 :]:
            if roster := best_roster(replace(brief, mixed=mixed), deadline, rival):
                found.append((cost := roster.weekly_cost(brief.tariff), roster))
                if cost <= _WORTH_MIXING * self.bound or deadline.passed:
                    break
        return min(found, key=lambda entry: entry[0])[1] if found else None

    def _with_fewer_shifts(self) -> "RosterProblem":
        """A scheme of hundreds of shifts is rostered on the few that its relaxation leans on most."""
        problem, needed = RosterProblem(self.brief), set[Shift]()
        while len(shifts := problem.brief.scheme.shifts) > max(_MOST_SHIFTS, len(needed)) and problem.estimate:
            staffing, use = problem._unlimited.staffing, dict.fromkeys(shifts, 0.0)
            for (_, shift, _), column in staffing.work.items():
                use[shift] += staffing.program.values[column]
            spare = sorted((shift for shift in shifts if shift not in needed), key=use.__getitem__)
            batch = max(1, sum(use[shift] < 1e-6 for shift in spare), (len(shifts) - _MOST_SHIFTS) // 3)
            for dropped in (set(spare[:batch]), {spare[0]}):
                scheme = Scheme(self.brief.scheme.name, tuple(shift for shift in shifts if shift not in dropped))
                if scheme.shifts and (fewer := RosterProblem(replace(self.brief, scheme=scheme))).estimate:
                    problem = fewer
                    break
            else:
                needed.add(spare[0])
        return problem

    def failure(self, deadline: Deadline) -> NoScheduleError:
        """Why `solve` found nothing: slots out of reach, or settings in conflict and values that work."""
        brief, name = self.brief, self.brief.scheme.name
        if slots := uncovered(brief.minimum, brief.scheme.shifts, brief.settings.max_hold):
            return NoScheduleError(
                f"Scheme {name} has no shift that covers {brief.minimum.describe(slots)}. "
                "Add one on the Shifts sheet, or set Scheme to best."
            )
        remedies = list(self._remedies(deadline))
        advice = " or ".join(remedies) or "other shifts, a lower Hours per period or a lower Min rest"
        return NoScheduleError(
            f"Scheme {name} ({brief.scheme.describe()}) has no roster under these settings. "
            + (f"It would work with {advice}." if remedies else f"Try {advice}.")
        )

    def _remedies(self, deadline: Deadline) -> Iterator[str]:
        for trials in self._trials():
            for words, change in trials:
                if RosterProblem(_changed(self.brief, **change)).solve(Deadline(0)):
                    yield words
                    break
            if deadline.passed:
                return

    def _trials(self) -> Iterator[Sequence[tuple[str, Mapping[str, Any]]]]:
        """For each setting that may be at fault, gentler values in order."""
        now: Settings = self.brief.settings
        lengths = {shift.length for shift in self.brief.scheme.shifts}
        totals = sorted({length * duties for length in lengths for duties in (2, 4, 6, 8, 10)}, reverse=True)
        yield [
            (f"Hours per period = {hours(total)} (now {hours(now.period_minutes)})", {"period_minutes": total})
            for total in totals
            if total < now.period_minutes
        ][:6]
        yield [
            (f"Max days in a row = {days} (now {now.max_days_in_a_row})", {"max_days_in_a_row": days})
            for days in range(now.max_days_in_a_row + 1, 6)
        ]
        yield [
            (f"Min rest = {rest} (now {hours(now.min_rest)})", {"min_rest": rest * HOUR})
            for rest in (16, 14, 12, 10, 8)
            if rest * HOUR < now.min_rest
        ]
        if now.training_days:
            yield [(f"Training days = 0 (now {now.training_days})", {"training_days": 0})]
        if now.hold_share is not None and (free := RosterProblem(_changed(self.brief, hold_share=None)).estimate):
            least = ceil(100 * free.hold_hours / free.paid_hours)
            yield [
                (f"Max hold-over share = {percent}% (now {now.hold_share:.1%})", {"hold_share": percent / 100})
                for percent in (least, least + 1, least + 5)
                if percent / 100 > now.hold_share
            ]
        if now.squad_min:
            yield [(f"Squad size min = auto (now {now.squad_min})", {"squad_min": None})]


def _changed(brief: Brief, **settings: Any) -> Brief:
    return replace(brief, settings=replace(brief.settings, **settings))

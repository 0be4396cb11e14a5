"""The best roster for one scheme, with a lower bound, or the reason that there is none."""

from dataclasses import dataclass, replace
from functools import cached_property
from math import inf

from ...model.errors import NoScheduleError
from ...model.roster import Roster
from ...model.shifts import Scheme, Shift
from ...optimize.counts import uncovered
from ...optimize.deadline import Deadline
from .bound import Estimate, Relaxation, with_free_hold_overs
from .remedies import remedies_by_setting
from .search import best_roster
from .spec import RosterSpec

# A relaxation that pays for this multiple of the hours that it would with free hold-overs has idle guards.
_IDLE_RATIO = 1.25


@dataclass(frozen=True)
class RosterProblem:
    spec: RosterSpec

    @cached_property
    def _unlimited(self) -> Relaxation:
        return Relaxation(self.spec.unlimited())

    @cached_property
    def estimate(self) -> Estimate | None:
        """The relaxation's optimum with any number of guards; None where it breaks a rule."""
        estimate = self._unlimited.estimate()
        if not estimate or not estimate.sound or self._hires_to_dilute_holds(estimate):
            return None
        return estimate

    def _hires_to_dilute_holds(self, estimate: Estimate) -> bool:
        """Where only hold-overs reach a slot, idle guards would bring their share down. That is no answer."""
        share = self.spec.settings.hold_share
        if not share or not uncovered(self.spec.minimum, self.spec.scheme.shifts, max_hold=0):
            return False
        free = with_free_hold_overs(self.spec)
        return free is not None and estimate.paid_hours > _IDLE_RATIO * free.paid_hours

    @cached_property
    def bound(self) -> float:
        """The least that a roster with these shifts can cost a week."""
        return self._unlimited.lower_bound(self.estimate.guards) if self.estimate else inf

    def _closer_bound(self) -> float:
        """The same where each line has its own training day. That can add 4% on a jagged curve."""
        if self.spec.settings.training_days != 1:
            return self.bound
        relaxation = Relaxation(self.spec.unlimited(), own_training=True)
        estimate = relaxation.estimate()
        return relaxation.lower_bound(estimate.guards) if estimate else self.bound

    def bound_for(self, roster: Roster) -> float:
        """In a freeze: the least that this many guards, covering what these cover, can cost."""
        if not roster.understaffed:
            is_near = roster.weekly_cost(self.spec.tariff) <= self.spec.tuning.fair_ratio * self.bound
            return self.bound if is_near else self._closer_bound()
        minimum = self.spec.minimum
        covered = replace(minimum, people=tuple(map(min, minimum.people, roster.on_post(minimum))))
        spec = replace(self.spec.with_settings(hold_share=None), minimum=covered, target=covered, reserve=None)
        estimate = Relaxation(spec).estimate(len(roster.lines))
        return estimate.cost if estimate else 0.0

    def solve(self, deadline: Deadline, rival: float = inf) -> Roster | None:
        """The best roster found; understaffed, if Guards available is too few for any other."""
        if not self.estimate:
            return None
        spec = self._with_fewer_shifts(deadline).spec
        available = self.spec.settings.guards_available
        roster = None
        if not available or self.estimate.guards <= available + 1e-6:
            roster = self._best(spec, deadline, rival)
        # With a large force available, a failure lies in the rules and not in the numbers.
        if not roster and available and available < 2 * self.estimate.guards + spec.squad_sizes.high:
            roster = best_roster(spec.frozen(), deadline)
        return replace(roster, scheme=self.spec.scheme) if roster else None

    def _best(self, spec: RosterSpec, deadline: Deadline, rival: float) -> Roster | None:
        """Lines of one length come first: mixing lengthens training, brings weekly overtime and slows the search."""
        found = []
        if len(spec.full_time_lengths) > 1 and (unmixed := best_roster(replace(spec, mixed=False), deadline, rival)):
            enough = spec.tuning.worth_mixing_ratio if spec.steady_share is None else spec.tuning.aim_ratio
            if deadline.passed or unmixed.weekly_cost(spec.tariff) <= enough * self.bound:
                return unmixed
            found.append(unmixed)
        if mixed := best_roster(spec, deadline, rival):
            found.append(mixed)
        return min(found, key=lambda roster: roster.weekly_cost(spec.tariff), default=None)

    def _with_fewer_shifts(self, deadline: Deadline) -> "RosterProblem":
        """A scheme of hundreds of shifts is rostered on the few that its relaxation leans on most."""
        most = self.spec.tuning.most_shifts
        problem = RosterProblem(self.spec)
        needed: set[Shift] = set()
        while len(problem.spec.scheme.shifts) > max(most, len(needed)) and problem.estimate:
            use = problem._people_by_shift()
            least_used = sorted((shift for shift in use if shift not in needed), key=use.__getitem__)
            unused = sum(use[shift] < 1e-6 for shift in least_used)
            too_many = len(use) - most
            batch = max(1, unused, too_many if deadline.passed else too_many // 3)
            fewer = problem._without(least_used[:batch]) or problem._without(least_used[:1])
            if fewer:
                problem = fewer
            else:
                needed.add(least_used[0])
        return problem

    def _people_by_shift(self) -> dict[Shift, float]:
        use = dict.fromkeys(self.spec.scheme.shifts, 0.0)
        for turn, people in self._unlimited.staffing.people().items():
            use[turn.shift] += people
        return use

    def _without(self, dropped: list[Shift]) -> "RosterProblem | None":
        """None where the other shifts will not do."""
        shifts = tuple(shift for shift in self.spec.scheme.shifts if shift not in dropped)
        fewer = RosterProblem(replace(self.spec, scheme=Scheme(self.spec.scheme.name, shifts)))
        return fewer if shifts and fewer.estimate else None

    def failure(self, deadline: Deadline) -> NoScheduleError:
        """Why `solve` found nothing: slots out of reach, or settings in conflict and values that work."""
        spec, name = self.spec, self.spec.scheme.name
        if slots := uncovered(spec.minimum, spec.scheme.shifts, spec.settings.max_hold):
            return NoScheduleError(
                f"Scheme {name} has no shift that covers {spec.minimum.describe(slots)}. "
                "Add one on the Shifts sheet, or set Scheme to best."
            )
        advice = "Try other shifts, a lower Hours per period, or gentler values for several working-time rules at once."
        if working := self._remedies_that_work(deadline):
            advice = f"It would work with {' or '.join(working)}."
        return NoScheduleError(
            f"Scheme {name} ({spec.scheme.describe()}) has no roster under these settings "
            f"that repeats every 14 days. {advice}"
        )

    def _remedies_that_work(self, deadline: Deadline) -> list[str]:
        found = []
        for remedies in remedies_by_setting(self.spec):
            for remedy in remedies:
                if RosterProblem(self.spec.with_settings(**remedy.values)).solve(Deadline(0)):
                    found.append(remedy.words)
                    break
            if found and deadline.passed:
                break
        return found

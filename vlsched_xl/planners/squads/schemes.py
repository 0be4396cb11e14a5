"""Roster the schemes that might be cheapest, and choose the best."""

import math
from collections import Counter
from dataclasses import dataclass, replace

from ...model.analyses import Comparison, Counts
from ...model.clock import HOUR
from ...model.errors import NoScheduleError
from ...model.inputs import Inputs
from ...model.pay import Tariff
from ...model.roster import Roster, squad_name
from ...model.settings import BEST, Settings
from ...model.shifts import DESIGNED, FOR_THE_RESERVE, HEURISTIC, RUNNER_UP, WITHOUT_HOLD_OVERS, Scheme, Shift
from ...model.spelling import name_key
from ...optimize.design import design, unwelcome_starts
from ...optimize.solver import Deadline
from ..comparison import DESIGN_SHARE
from ..demand import CycleDemand
from ..progress import Progress
from .easing import Easing
from .merits import handicap, standing, steadiness_lost
from .problem import RosterProblem
from .spec import RosterSpec

# Of the time that is left, for a scheme that is rostered when another already has been.
_RIVAL_SHARE = 0.25
_HALF_A_DAY = 12 * HOUR
_MOST_ROSTERED = 3
# A scheme whose bound is this near the best cost so far could save too little to be worth rostering.
_LEAST_GAP = 1.003
_CLEARLY_LESS = 1.01
_MOST_NAMED_SQUADS = 26


@dataclass(frozen=True)
class Choice:
    roster: Roster
    # The weekly cost of each scheme that was rostered.
    costs: dict[str, float]
    # Each scheme that was weighed, under the settings as they stand. Their bounds are already worked out.
    problems: dict[Scheme, RosterProblem]


def wants_design(inputs: Inputs) -> bool:
    """Shifts are designed only where they might be used."""
    return name_key(inputs.settings.scheme) in (BEST, name_key(DESIGNED))


def spec_for(inputs: Inputs, demand: CycleDemand, scheme: Scheme) -> RosterSpec:
    """What a roster of one scheme must achieve."""
    named = Counter(person.squad for person in inputs.staff)
    sizes = [named[squad_name(number)] for number in range(_MOST_NAMED_SQUADS)]
    while sizes and not sizes[-1]:
        sizes.pop()
    return RosterSpec(demand.minimum, demand.target, scheme, inputs.settings, demand.reserve, named_sizes=tuple(sizes))


class _Option:
    """A scheme, as steady as it can sensibly be."""

    def __init__(self, spec: RosterSpec) -> None:
        self.spec = spec
        self.as_set = RosterProblem(spec)
        self.easing = Easing(self.as_set)
        self.problem = self.easing.steadiest

    @property
    def rank(self) -> tuple[float, float]:
        """Steadiness comes before cost."""
        lost = steadiness_lost(self.spec, self.problem.spec.settings.steady_share)
        return lost, round(self.problem.bound * handicap(self.spec.scheme), 4)


def choose(
    inputs: Inputs, demand: CycleDemand, comparison: Comparison, deadline: Deadline, progress: Progress
) -> Choice:
    """Roster the scheme that is named; or else those with the lowest bounds, and take the best."""
    named = comparison.named(inputs.settings.scheme)
    offered = [named] if named else [c for c in comparison.counts if _is_acceptable(c.scheme, inputs, demand)]
    options = {scheme.shifts: _Option(spec_for(inputs, demand, scheme)) for scheme in _distinct_schemes(offered)}
    designed = comparison.named(DESIGNED)
    if designed and designed in offered and designed.billable is not None:
        progress("Designing shifts for a roster")
        for option in _other_designs(inputs, demand, designed, options[designed.scheme.shifts], deadline):
            options.setdefault(option.spec.scheme.shifts, option)

    costs = _rostered(list(options.values()), deadline, progress)
    if not costs:
        progress("Looking for the settings that conflict")
        raise _failure(offered, [option.as_set for option in options.values()], deadline)
    spec = next(iter(options.values())).spec

    def shortcomings(roster: Roster) -> tuple[bool, float, float, float, float]:
        allowance_spent = roster.missing_hours(demand.target) if roster.understaffed else 0.0
        unmanned, unsteadiness = roster.missing_hours(demand.minimum), steadiness_lost(spec, roster.steady_share)
        return roster.understaffed, unmanned, unsteadiness, allowance_spent, standing(roster, costs[roster])

    best = min(costs, key=shortcomings)
    problems = {option.spec.scheme: option.as_set for option in options.values()}
    if named:
        return Choice(replace(best, scheme=replace(best.scheme, name=named.scheme.name)), {}, problems)
    return Choice(best, {roster.scheme.name: cost for roster, cost in costs.items()}, problems)


def keep(inputs: Inputs, demand: CycleDemand, scheme: Scheme, deadline: Deadline, progress: Progress) -> Choice:
    """Roster a scheme that has been chosen already."""
    option = _Option(spec_for(inputs, demand, scheme))
    for roster, cost in _rostered([option], deadline, progress).items():
        return Choice(roster, {scheme.name: cost}, {scheme: option.as_set})
    raise NoScheduleError(f"Scheme {scheme.name} has no roster for this minimum.")


def _is_acceptable(scheme: Scheme, inputs: Inputs, demand: CycleDemand) -> bool:
    """The study's heuristic takes no heed of the hour at which people must start."""
    unwelcome = unwelcome_starts(demand.minimum, inputs.settings)
    return scheme.name != HEURISTIC or not any(shift.start in unwelcome for shift in scheme.shifts)


def _distinct_schemes(offered: list[Counts]) -> list[Scheme]:
    """Of those that cover the demand and have the same shifts, the first."""
    found: dict[tuple[Shift, ...], Scheme] = {}
    for counts in offered:
        if counts.billable is not None:
            found.setdefault(counts.scheme.shifts, counts.scheme)
    return list(found.values())


def _rostered(options: list[_Option], deadline: Deadline, progress: Progress) -> dict[Roster, float]:
    """Rosters with their weekly costs, in the order of the bounds, until no other scheme could win."""
    costs: dict[Roster, float] = {}
    for option in sorted((option for option in options if option.problem.estimate), key=lambda option: option.rank):
        unsteadiness, bound = option.rank
        whole = [roster for roster in costs if not roster.understaffed]
        to_beat = min(
            ((steadiness_lost(option.spec, r.steady_share), standing(r, costs[r])) for r in whole), default=None
        )
        if costs and (deadline.passed or len(costs) == _MOST_ROSTERED):
            break
        if to_beat and (unsteadiness, bound * _LEAST_GAP) >= to_beat:
            break
        progress(f"Rostering scheme {option.spec.scheme.name}")
        allowed = deadline.part(_RIVAL_SHARE) if costs else deadline
        rival = to_beat[1] / handicap(option.spec.scheme) if to_beat else math.inf
        if roster := option.easing.solve(allowed, rival):
            costs[roster] = roster.weekly_cost(option.spec.tariff)
    return costs


def _other_designs(
    inputs: Inputs, demand: CycleDemand, designed: Counts, own: _Option, deadline: Deadline
) -> list[_Option]:
    """The design that bills least may lean on hold-overs or on changes of shift that a roster may not have."""
    schemes = [Scheme(RUNNER_UP, shifts) for shifts in designed.runners_up]
    has_reserve = own.spec.held_by_shifts is not None
    if (has_reserve and not deadline.passed) or not own.problem.estimate:
        tariff = Tariff(replace(inputs.settings, max_hold=0), demand.minimum.first_weekday)
        plain = design(demand.reserve, tariff, deadline.part(DESIGN_SHARE), proving=False)
        name = FOR_THE_RESERVE if has_reserve else WITHOUT_HOLD_OVERS
        if plain.billable is not None:
            schemes += [Scheme(name, shifts) for shifts in (plain.scheme.shifts, *plain.runners_up)]
    others = [_Option(spec_for(inputs, demand, scheme)) for scheme in dict.fromkeys(schemes)]
    best = min(others, key=lambda option: option.rank, default=None)
    found = [best] if best and (best.rank[0], best.rank[1] * _CLEARLY_LESS) < own.rank else []
    return [*found, *(_Option(spec_for(inputs, demand, scheme)) for scheme in _plain_twelves(inputs.settings))]


def _plain_twelves(settings: Settings) -> list[Scheme]:
    """What Baseline is to eights. It bills more than a design, but often makes as cheap a roster."""
    if _HALF_A_DAY not in settings.shift_lengths or settings.keep_starts or settings.max_starts < 2:
        return []
    first = min(settings.baseline_starts) % _HALF_A_DAY
    return [Scheme(RUNNER_UP, (Shift(first, _HALF_A_DAY), Shift(first + _HALF_A_DAY, _HALF_A_DAY)))]


def _failure(offered: list[Counts], problems: list[RosterProblem], deadline: Deadline) -> NoScheduleError:
    if problems:
        return problems[0].failure(deadline)
    reasons = " ".join(f"Scheme {counts.scheme.name}: {counts.problem}." for counts in offered)
    if offered[0].scheme.name == DESIGNED:
        return NoScheduleError(reasons)
    return NoScheduleError(f"{reasons} Add a shift for those times on the Shifts sheet, or set Scheme to best.")

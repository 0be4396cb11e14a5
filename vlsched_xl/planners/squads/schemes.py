"""Roster the schemes that might be cheapest, and choose the best."""

import math
from collections import Counter
from dataclasses import dataclass, replace
from typing import NamedTuple

from ...model.analyses import Comparison, Counts
from ...model.clock import HOUR
from ...model.errors import NoScheduleError
from ...model.inputs import Inputs
from ...model.pay import Tariff
from ...model.roster import Roster, squad_name
from ...model.settings import BEST, Settings
from ...model.shifts import DESIGNED, FOR_THE_RESERVE, HEURISTIC, RUNNER_UP, WITHOUT_HOLD_OVERS, Scheme, Shift
from ...model.spelling.values import name_key
from ...optimize.deadline import Deadline
from ...optimize.design import design, unwelcome_starts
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
# Another design joins in where its bound, times this, is still below that of Designed.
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


class _Rank(NamedTuple):
    """Steadiness comes before cost. The lowest is best."""

    unsteadiness: float
    cost: float

    def dearer(self, factor: float) -> "_Rank":
        return _Rank(self.unsteadiness, self.cost * factor)


class _Shortcomings(NamedTuple):
    """Of a roster, the gravest first."""

    is_understaffed: bool
    unmanned_hours: float
    unsteadiness: float
    allowance_spent: float
    cost: float


class _Option:
    """A scheme, as steady as it can sensibly be."""

    def __init__(self, spec: RosterSpec) -> None:
        self.spec = spec
        self.as_set = RosterProblem(spec)
        self.easing = Easing(self.as_set)
        self.problem = self.easing.steadiest

    @property
    def rank(self) -> _Rank:
        """As far as its bound can tell."""
        lost = steadiness_lost(self.spec.settings, self.problem.spec.settings.steady_share)
        return _Rank(lost, round(self.problem.bound * handicap(self.spec.scheme), 4))


def choose(
    inputs: Inputs, demand: CycleDemand, comparison: Comparison, deadline: Deadline, progress: Progress
) -> Choice:
    """Roster the scheme that is named; or else those with the lowest bounds, and take the best."""
    named = comparison.named(inputs.settings.scheme)
    offered = [named] if named else _acceptable(comparison, inputs, demand)
    options = {scheme.shifts: _Option(spec_for(inputs, demand, scheme)) for scheme in _distinct_schemes(offered)}
    designed = comparison.named(DESIGNED)
    if designed and designed in offered and designed.billable is not None:
        progress("Designing shifts for a roster")
        for option in _other_designs(inputs, demand, designed, options[designed.scheme.shifts], deadline):
            options.setdefault(option.spec.scheme.shifts, option)

    costs = _rostered(list(options.values()), deadline, progress)
    problems = {option.spec.scheme: option.as_set for option in options.values()}
    if not costs:
        progress("Looking for the settings that conflict")
        raise _failure(offered, list(problems.values()), deadline)
    best = min(costs, key=lambda roster: _shortcomings(roster, costs[roster], inputs.settings, demand))
    if named:
        return Choice(replace(best, scheme=replace(best.scheme, name=named.scheme.name)), {}, problems)
    return Choice(best, {roster.scheme.name: cost for roster, cost in costs.items()}, problems)


def _shortcomings(roster: Roster, cost: float, settings: Settings, demand: CycleDemand) -> _Shortcomings:
    return _Shortcomings(
        is_understaffed=roster.understaffed,
        unmanned_hours=roster.missing_hours(demand.minimum),
        unsteadiness=steadiness_lost(settings, roster.steady_share),
        allowance_spent=roster.missing_hours(demand.target) if roster.understaffed else 0.0,
        cost=standing(roster, cost),
    )


def keep(inputs: Inputs, demand: CycleDemand, scheme: Scheme, deadline: Deadline, progress: Progress) -> Choice:
    """Roster a scheme that has been chosen already."""
    option = _Option(spec_for(inputs, demand, scheme))
    costs = _rostered([option], deadline, progress)
    if not costs:
        raise NoScheduleError(f"Scheme {scheme.name} has no roster for this minimum.")
    roster, cost = costs.popitem()
    return Choice(roster, {scheme.name: cost}, {scheme: option.as_set})


def _acceptable(comparison: Comparison, inputs: Inputs, demand: CycleDemand) -> list[Counts]:
    """The study's heuristic takes no heed of the hour at which people must start."""
    unwelcome = unwelcome_starts(demand.minimum, inputs.settings)

    def is_acceptable(scheme: Scheme) -> bool:
        return scheme.name != HEURISTIC or not any(shift.start in unwelcome for shift in scheme.shifts)

    return [counts for counts in comparison.counts if is_acceptable(counts.scheme)]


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
    possible = [option for option in options if option.problem.estimate]
    for option in sorted(possible, key=lambda option: option.rank):
        if costs and (deadline.passed or len(costs) == _MOST_ROSTERED):
            break
        to_beat = _best_rank(costs, option.spec.settings)
        if to_beat and option.rank.dearer(_LEAST_GAP) >= to_beat:
            break
        progress(f"Rostering scheme {option.spec.scheme.name}")
        allowed = deadline.part(_RIVAL_SHARE) if costs else deadline
        rival = to_beat.cost / handicap(option.spec.scheme) if to_beat else math.inf
        if roster := option.easing.solve(allowed, rival):
            costs[roster] = roster.weekly_cost(option.spec.tariff)
    return costs


def _best_rank(costs: dict[Roster, float], settings: Settings) -> _Rank | None:
    """Of the rosters that have all the guards they need."""
    ranks = [
        _Rank(steadiness_lost(settings, roster.steady_share), standing(roster, cost))
        for roster, cost in costs.items()
        if not roster.understaffed
    ]
    return min(ranks, default=None)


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
    found = [best] if best and best.rank.dearer(_CLEARLY_LESS) < own.rank else []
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

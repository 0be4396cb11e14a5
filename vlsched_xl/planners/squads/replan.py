"""Bend an existing roster to new demand while changing as few cells as possible."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain, islice, product

from ...model.clock import cyclic_runs
from ...model.codes import OFF, TRAINING, Duty, parse_duty
from ...model.period import CYCLE_DAYS
from ...model.roster import Line, Roster
from ...optimize.solver import Deadline
from .bands import DAY_OFF, TRAIN, Band, Route
from .improve import LocalSearch
from .lines import Teams, deal
from .match import Earlier, matched, with_freed_ids
from .problem import RosterProblem
from .sizing import Anchor, Sizing
from .spec import RosterSpec, SquadSizes
from .tabs import on_earlier_tabs
from .verifier import is_legal
from .workshop import Relaxed

_MOST_READINGS = 2048


def on_these_shifts(problem: RosterProblem, earlier: Earlier, fresh: Roster, deadline: Deadline) -> Roster | None:
    """The least changed roster of the problem's scheme that costs little more than the `fresh` one, if there is any."""
    spec = problem.spec
    if bent := _bent(spec, earlier, fresh, fresh, deadline):
        return bent
    if unchanged := _as_it_is(problem, earlier.roster, fresh):
        return unchanged
    if spec.scheme == fresh.scheme or deadline.passed or not (own := problem.solve(deadline.part(0.5))):
        return None
    # Lines of other shifts are a poor source of new ones, and a change of shifts would move everyone.
    if bent := _bent(spec, earlier, fresh, own, deadline):
        return bent
    return matched(own, earlier) if _is_about_as_good(spec, own, fresh) else None


def _as_it_is(problem: RosterProblem, old: Roster, fresh: Roster) -> Roster | None:
    """Its lines may still be legal, although the search would no longer make them."""
    spec = problem.spec
    roster = replace(old, steady_share=fresh.steady_share, understaffed=False)
    if old.scheme != spec.scheme or spec.settings.squad_min or spec.settings.squad_max:
        return None
    # The bound is only for lines that the search would make.
    is_bounded = roster.weekly_cost(spec.tariff) >= problem.bound
    return roster if is_bounded and is_legal(roster, spec) and _is_about_as_good(spec, roster, fresh) else None


def _bent(spec: RosterSpec, earlier: Earlier, fresh: Roster, donor: Roster, deadline: Deadline) -> Roster | None:
    """The old roster with some lines changed, dropped, or added from the `donor`."""
    if fresh.understaffed:
        spec = spec.frozen()
    old = earlier.roster
    # Tiny squads from an earlier release keep their tabs, but no more are added.
    grouped = old.grouped or fresh.grouped or (old.squad_sizes[0] == 1 and not spec.settings.squad_min)
    if old.grouped and (spec.settings.squad_min or 0) > 1:
        return None
    teams = _teams(old)
    anchor = _anchor(spec, earlier, teams)
    relaxed = Relaxed.of(spec)
    if not anchor or not relaxed:
        return None
    tuning = spec.tuning
    sizes = SquadSizes(1, len(old.lines) + len(fresh.lines)) if grouped else _sizes(spec, old, fresh)
    spare_routes = [route for lines in _teams(donor) if (route := _route(spec, lines))]
    routes = [*anchor.routes, *(dict.fromkeys(spare_routes) if grouped else ())]
    for price in tuning.change_prices:
        sizing = Sizing(spec, routes, sizes, replace(anchor, price=price))
        if math.isinf(sizing.objective):
            return None
        search = LocalSearch(sizing, relaxed.quotas, spare_routes)
        search.run(tuning.replan_solves, good_enough=-math.inf, deadline=deadline)
        if sizing.sound and (staffed := sizing.whole_people(deadline, nodes=tuning.rounding_nodes)):
            roster = deal(spec, staffed, sizes, teams, earlier.occupied)
            if grouped:
                roster = on_earlier_tabs(with_freed_ids(roster, earlier), old, spec)
            if is_legal(roster, spec) and _is_about_as_good(spec, roster, fresh):
                return roster
    return None


def _sizes(spec: RosterSpec, old: Roster, fresh: Roster) -> SquadSizes:
    if spec.settings.squad_min:
        return spec.squad_sizes
    return SquadSizes(min(spec.squad_sizes.low, old.squad_sizes[0], fresh.squad_sizes[0]), spec.squad_sizes.high)


def _teams(roster: Roster) -> Teams:
    """Its squads; or where those are only tabs, the lines of each that have the same shifts."""
    if not roster.grouped:
        return list(roster.squads().values())
    alike = defaultdict(list)
    for line in roster.lines:
        alike[line.squad, tuple(code.partition("+")[0] for code in line.codes)].append(line)
    return list(alike.values())


def _anchor(spec: RosterSpec, earlier: Earlier, teams: Teams) -> Anchor | None:
    """None if the rules no longer allow one of the squads' routes."""
    routes = [route for lines in teams if (route := _route(spec, lines))]
    if len(routes) < len(teams):
        return None
    duties: Counter[tuple[int, Duty]] = Counter()
    for (day, duty), people in earlier.roster.duties().items():
        duties[day, duty.held(0)] += people
    return Anchor(routes=routes, sizes=[len(lines) for lines in teams], duties=duties, seam=earlier.seam)


def _is_about_as_good(spec: RosterSpec, roster: Roster, fresh: Roster) -> bool:
    cost = fresh.weekly_cost(spec.tariff)
    ceiling = max(cost * spec.tuning.price_of_stability, cost + spec.tuning.one_guard_hours)
    no_shorter = roster.missing_hours(spec.minimum) <= fresh.missing_hours(spec.minimum)
    return no_shorter and roster.weekly_cost(spec.tariff) <= ceiling


def _route(spec: RosterSpec, lines: list[Line]) -> Route | None:
    """The bands nearest to a squad's duties; None if the rules no longer allow them."""
    by_day = zip(*(line.codes for line in lines), strict=True)
    options = [_nearest_steps(spec, day, codes) for day, codes in enumerate(by_day)]
    # A steady squad must be read as steady, where bands overlap.
    steady = ([[step for step in steps if step < 0 or step in window] for steps in options] for window in spec.windows)
    readings = chain.from_iterable(
        islice(product(*steps), _MOST_READINGS) for steps in (*steady, _by_run(spec, options), options)
    )
    return next(filter(spec.allows, readings), None)


def _by_run(spec: RosterSpec, options: list[list[int]]) -> list[list[int]]:
    """The options that leave each run of days in one window."""
    found = list(options)
    for run in cyclic_runs({day for day, steps in enumerate(options) if steps != [DAY_OFF]}, CYCLE_DAYS):
        days = [day % CYCLE_DAYS for day in run if options[day % CYCLE_DAYS] != [TRAIN]]
        if window := next((w for w in spec.windows if all(w.intersection(options[day]) for day in days)), None):
            for day in days:
                found[day] = [step for step in options[day] if step in window]
    return found


def _nearest_steps(spec: RosterSpec, day: int, codes: Sequence[str]) -> list[int]:
    """Bands overlap, so several may fit equally well."""
    if codes[0] == OFF:
        return [DAY_OFF]
    if codes[0] == TRAINING:
        return [TRAIN]
    duties = [duty for code in codes if (duty := parse_duty(code))]
    distance = {band: sum(_distance(spec.bands[day, band], duty) for duty in duties) for band in spec.steps_on[day]}
    return [band for band in distance if distance[band] == min(distance.values())]


def _distance(band: Band, duty: Duty) -> int:
    return min(abs(shift.start - duty.start) + abs(shift.length - duty.length) for shift in band.shifts)

"""Bend an existing roster to new demand while changing as few cells as possible."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace

from ...model.codes import Duty
from ...model.roster import Roster
from ...optimize.deadline import Deadline
from .aims import SquadSizes
from .bands import Route
from .improve import LocalSearch
from .lines import Teams, deal
from .match import Earlier, matched, with_freed_ids
from .problem import RosterProblem
from .readings import route_of_lines
from .sizing import Anchor, Sizing
from .spec import RosterSpec
from .tabs import on_earlier_tabs
from .verifier import is_legal
from .workshop import Relaxed

# Of the time that is left, for a roster of its own on the earlier shifts.
_FOR_THE_EARLIER_SHIFTS = 0.5


def on_these_shifts(problem: RosterProblem, earlier: Earlier, fresh: Roster, deadline: Deadline) -> Roster | None:
    """The least changed roster of the problem's scheme that costs little more than the `fresh` one, if there is any."""
    spec = problem.spec
    if bent := _bent(spec, earlier, fresh, donor=fresh, deadline=deadline):
        return bent
    if unchanged := _as_it_is(problem, earlier.roster, fresh):
        return unchanged
    if spec.scheme == fresh.scheme or deadline.passed:
        return None
    own = problem.solve(deadline.part(_FOR_THE_EARLIER_SHIFTS))
    if not own:
        return None
    # Lines of other shifts are a poor source of new ones, and a change of shifts would move everyone.
    if bent := _bent(spec, earlier, fresh, donor=own, deadline=deadline):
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
    if earlier.roster.grouped and spec.must_have_squads:
        return None
    for roster in _ever_more_changed(spec, earlier, fresh, donor, deadline):
        if is_legal(roster, spec) and _is_about_as_good(spec, roster, fresh):
            return roster
    return None


def _ever_more_changed(
    spec: RosterSpec, earlier: Earlier, fresh: Roster, donor: Roster, deadline: Deadline
) -> Iterator[Roster]:
    """One for each price of a changed cell, from the highest down."""
    old, tuning = earlier.roster, spec.tuning
    teams = _teams(old)
    anchor, relaxed = _anchor(spec, earlier, teams), Relaxed.of(spec)
    if not anchor or not relaxed:
        return
    spare_routes = _routes(spec, _teams(donor))
    routes = list(anchor.routes)
    if grouped := _is_to_be_grouped(spec, old, fresh):
        sizes = SquadSizes(1, len(old.lines) + len(fresh.lines))
        routes += dict.fromkeys(spare_routes)
    else:
        sizes = _sizes(spec, old, fresh)
    for price in tuning.change_prices:
        sizing = Sizing(spec, routes, sizes, replace(anchor, price=price))
        if math.isinf(sizing.objective):
            return
        search = LocalSearch(sizing, relaxed.quotas, spare_routes)
        search.run(tuning.replan_solves, good_enough=-math.inf, deadline=deadline)
        if sizing.sound and (staffed := sizing.whole_people(deadline, nodes=tuning.rounding_nodes)):
            roster = deal(spec, staffed, sizes, teams, earlier.occupied)
            yield on_earlier_tabs(with_freed_ids(roster, earlier), old, spec) if grouped else roster


def _is_to_be_grouped(spec: RosterSpec, old: Roster, fresh: Roster) -> bool:
    """Tiny squads from an earlier release keep their tabs, but no more are added."""
    has_tiny_squads = SquadSizes(*old.squad_sizes).low == 1 and not spec.settings.squad_min
    return old.grouped or fresh.grouped or has_tiny_squads


def _sizes(spec: RosterSpec, old: Roster, fresh: Roster) -> SquadSizes:
    if spec.settings.squad_min:
        return spec.squad_sizes
    least = min(low for low, _ in (spec.squad_sizes, old.squad_sizes, fresh.squad_sizes))
    return SquadSizes(least, spec.squad_sizes.high)


def _teams(roster: Roster) -> Teams:
    """Its squads; or where those are only tabs, the lines of each that have the same shifts."""
    if not roster.grouped:
        return list(roster.squads().values())
    alike = defaultdict(list)
    for line in roster.lines:
        without_hold_overs = tuple(code.partition("+")[0] for code in line.codes)
        alike[line.squad, without_hold_overs].append(line)
    return list(alike.values())


def _routes(spec: RosterSpec, teams: Teams) -> list[Route]:
    """Of those that the rules still allow."""
    return [route for lines in teams if (route := route_of_lines(spec, lines))]


def _anchor(spec: RosterSpec, earlier: Earlier, teams: Teams) -> Anchor | None:
    """None if the rules no longer allow one of the squads' routes."""
    routes = _routes(spec, teams)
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

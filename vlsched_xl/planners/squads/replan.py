"""Bend an existing roster to new demand while changing as few cells as possible."""

import math
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from itertools import islice, product

from ...model.codes import OFF, TRAINING, Duty, parse_duty
from ...model.roster import Line, Roster
from ...optimize.solver import Deadline
from .improve import LocalSearch
from .lines import deal
from .seam import Seam
from .sizing import Anchor, Sizing
from .spec import DAY_OFF, TRAIN, Band, RosterSpec, Route, SquadSizes
from .verifier import is_legal
from .workshop import Relaxed

_MOST_READINGS = 2048


@dataclass(frozen=True)
class Earlier:
    """The roster that people are working."""

    roster: Roster
    # The IDs of the lines with a name or an edit on them, which are the last to go.
    occupied: Collection[str]
    # None where no day has been worked yet.
    seam: Seam | None


def replanned(spec: RosterSpec, earlier: Earlier, fresh: Roster, deadline: Deadline) -> Roster | None:
    """The least changed roster that costs little more than the `fresh` one; None if bending does not get there."""
    if fresh.understaffed:
        spec = spec.frozen()
    anchor = _anchor(spec, earlier)
    relaxed = Relaxed.of(spec)
    if not anchor or not relaxed:
        return None
    tuning, sizes = spec.tuning, spec.squad_sizes
    if not spec.settings.squad_min:
        sizes = SquadSizes(min(sizes.low, earlier.roster.squad_sizes[0], fresh.squad_sizes[0]), sizes.high)
    spare_routes = [route for lines in fresh.squads().values() if (route := _route(spec, lines))]
    for price in tuning.change_prices:
        sizing = Sizing(spec, anchor.routes, sizes, replace(anchor, price=price))
        if math.isinf(sizing.objective):
            return None
        search = LocalSearch(sizing, relaxed.quotas, spare_routes)
        search.run(tuning.replan_solves, good_enough=-math.inf, deadline=deadline)
        if sizing.sound and (staffed := sizing.whole_people(deadline, nodes=tuning.rounding_nodes)):
            roster = deal(spec, staffed, sizes, earlier.roster, earlier.occupied)
            if is_legal(roster, spec) and _is_about_as_good(spec, roster, fresh):
                return roster
    return None


def _anchor(spec: RosterSpec, earlier: Earlier) -> Anchor | None:
    """None if the rules no longer allow one of the squads' routes."""
    squads = list(earlier.roster.squads().values())
    routes = [route for lines in squads if (route := _route(spec, lines))]
    if len(routes) < len(squads):
        return None
    duties: Counter[tuple[int, Duty]] = Counter()
    for (day, duty), people in earlier.roster.duties().items():
        duties[day, duty.held(0)] += people
    return Anchor(routes=routes, sizes=[len(lines) for lines in squads], duties=duties, seam=earlier.seam)


def _is_about_as_good(spec: RosterSpec, roster: Roster, fresh: Roster) -> bool:
    cost = fresh.weekly_cost(spec.tariff)
    ceiling = max(cost * spec.tuning.price_of_stability, cost + spec.tuning.one_guard_hours)
    no_shorter = roster.missing_hours(spec.minimum) <= fresh.missing_hours(spec.minimum)
    return no_shorter and roster.weekly_cost(spec.tariff) <= ceiling


def _route(spec: RosterSpec, lines: list[Line]) -> Route | None:
    """The bands nearest to a squad's duties; None if the rules no longer allow them."""
    by_day = zip(*(line.codes for line in lines), strict=True)
    options = [_nearest_steps(spec, day, codes) for day, codes in enumerate(by_day)]
    return next(filter(spec.allows, islice(product(*options), _MOST_READINGS)), None)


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

"""Bend an existing roster to new demand while changing as few cells as possible."""

import math
from collections import Counter
from collections.abc import Collection, Sequence
from itertools import islice, product

from ...model.codes import OFF, TRAINING, Duty, parse_duty
from ...model.roster import Line, Roster
from ..solver import Deadline
from .brief import DAY_OFF, TRAIN, Brief, Route
from .improve import Search
from .lines import deal
from .search import Relaxed, squad_sizes, with_force
from .sizing import Anchor, Sizing

# Billable hours that one changed cell is worth, from keeping nearly all to keeping little.
_PRICES = (3.0, 1.0, 0.4, 0.1)
_SOLVES = 150
_MOST_READINGS = 2048


def replanned(
    brief: Brief, old: Roster, fresh: Roster, ceiling: float, dear: Collection[str], first_day: int, deadline: Deadline
) -> Roster | None:
    """The least changed roster that costs at most `ceiling` a week; None if bending does not get there."""
    brief = with_force(brief) if fresh.understaffed else brief
    squads = list(old.squads().values())
    routes = [route for lines in squads if (route := _route(brief, lines))]
    relaxed = Relaxed.of(brief)
    if len(routes) < len(squads) or not relaxed:
        return None
    low, high = squad_sizes(brief.settings)
    if not brief.settings.squad_min:
        low = min(low, old.squad_sizes[0], fresh.squad_sizes[0])
    spare_routes = [route for lines in fresh.squads().values() if (route := _route(brief, lines))]
    duties = Counter[tuple[int, Duty]]()
    for (day, duty), people in old.duties().items():
        duties[day, duty.held(0)] += people
    for price in _PRICES:
        sizing = Sizing(brief, routes, (low, high), Anchor(routes, list(map(len, squads)), duties, price, first_day))
        if math.isinf(sizing.objective):
            return None
        Search(sizing, relaxed.needs, spare_routes).run(_SOLVES, -math.inf, deadline)
        if sizing.sound and (staffed := sizing.whole_people(deadline, nodes=20)):
            roster = deal(brief, staffed, (low, high), old, dear)
            legal = not any(roster.faults(brief.minimum, brief.target, brief.settings))
            if legal and _no_shorter(brief, roster, fresh) and roster.weekly_cost(brief.tariff) <= ceiling:
                return roster
    return None


def _no_shorter(brief: Brief, roster: Roster, fresh: Roster) -> bool:
    return roster.missing_hours(brief.minimum) <= fresh.missing_hours(brief.minimum)


def _route(brief: Brief, lines: list[Line]) -> Route | None:
    """The bands nearest to a squad's duties; None if the rules no longer allow them."""
    by_day = zip(*(line.codes for line in lines), strict=True)
    options = [_nearest_steps(brief, day, codes) for day, codes in enumerate(by_day)]
    return next(filter(brief.allows, islice(product(*options), _MOST_READINGS)), None)


def _nearest_steps(brief: Brief, day: int, codes: Sequence[str]) -> list[int]:
    """Bands overlap, so several may fit equally well."""
    if codes[0] in (OFF, TRAINING):
        return [DAY_OFF if codes[0] == OFF else TRAIN]
    duties = [duty for code in codes if (duty := parse_duty(code))]
    distance = {
        band: sum(
            min(abs(s.start - duty.start) + abs(s.length - duty.length) for s in brief.cells[day, band].shifts)
            for duty in duties
        )
        for band in brief.steps_on[day]
    }
    return [band for band in distance if distance[band] == min(distance.values())]

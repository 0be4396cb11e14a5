"""The search for a roster with squads of any size, for sites where the usual ones would leave people idle."""

import math
from collections import Counter

from ...model.period import CYCLE_WEEKS
from .sizing import Sizing
from .spec import Route, SquadSizes
from .workshop import Candidate, Workshop, cheapest


def small_squads(workshop: Workshop, size: float) -> Candidate | None:
    """A roster that starts from squads of about `size`."""
    tuning = workshop.tuning
    sizes = SquadSizes(1, workshop.spec.squad_sizes.high)
    starts: list[Sizing] = []
    for price in (tuning.stretch_prices[0], tuning.stretch_prices[-1], tuning.no_stretch_price):
        if price == tuning.no_stretch_price and any(start.sound for start in starts):
            break
        if sizing := workshop.sized(_routes(workshop, size, price), sizes):
            starts.append(sizing)
    if not starts:
        return None
    # The smallest squads are many, which makes each solve slow.
    solves = tuning.further_solves if size > tuning.last_resort_size else tuning.first_solves
    best = workshop.improved(cheapest(*starts), solves, tuning.fair_ratio)
    _fold_tiny_squads(workshop, best)
    return workshop.finished(best, sizes)


def _routes(workshop: Workshop, size: float, stretch_price: float) -> list[Route]:
    """Small squads on one route may as well be one squad."""
    tuning, high = workshop.tuning, workshop.spec.squad_sizes.high
    largest = min(high, math.ceil(size * tuning.small_squad_growth))
    laid_out = Counter(workshop.layouts.routes(workshop.relaxed.quotas, size, largest, stretch_price))
    routes = []
    for route, squads in laid_out.items():
        routes += [route] * math.ceil(squads * size * tuning.merged_squad_growth / high)
    return routes


def _fold_tiny_squads(workshop: Workshop, sizing: Sizing) -> None:
    """Every squad is a tab to look after: drop those that others can absorb almost for free."""
    for squad in sorted(sizing.routes, key=lambda squad: sizing.sizes[squad]):
        if 1e-6 < sizing.sizes[squad] < workshop.tuning.tiny_squad and not workshop.deadline.passed:
            sizing.attempt({squad: None}, slack=workshop.tuning.price_of_a_tab(sizing.objective / CYCLE_WEEKS))

"""The routes that steady squads are chosen from."""

import math
from collections.abc import Iterator, Mapping
from itertools import product
from random import Random

import numpy as np

from .bands import BandDay, Route, Steps, band_days, route_of
from .outlines import Outline, Outlines
from .preferences import dislike_of_changes, trains_on_monday
from .route_costs import least_shift_costs
from .spec import RosterSpec

_SHARE_DRAWN_STEADY = 0.7


class RoutePool:
    """Where there are too many, those that the relaxation values most. `worth` is its price of a guard in each band."""

    def __init__(self, spec: RosterSpec, outlines: Outlines, worth: Mapping[BandDay, float]) -> None:
        self.spec = spec
        own_costs = {}
        for outline, fills in self._choices(outlines):
            route = route_of(outline.pattern.runs, fills)
            cost = outlines.own_price(outline) + dislike_of_changes(spec, route)
            own_costs[route] = cost + sum(map(outlines.price, outline.kinds, fills))

        self.routes = self._most_valued(own_costs, worth)
        self.steady = np.array([spec.is_steady(route) for route in self.routes])
        self.on_monday = np.array([trains_on_monday(spec, route) for route in self.routes])
        wages = least_shift_costs(spec)
        self.costs = np.array([own_costs[route] + _sum_along(route, wages) for route in self.routes])

    def _most_valued(self, own_costs: Mapping[Route, float], worth: Mapping[BandDay, float]) -> list[Route]:
        """Up to two thirds are steady ones, which come first."""
        spec, most = self.spec, self.spec.tuning.most_routes
        ranked = sorted(own_costs, key=lambda route: round(own_costs[route] - _sum_along(route, worth), 3))
        steady = [route for route in ranked if spec.is_steady(route)][: most * 2 // 3]
        changing = [route for route in ranked if not spec.is_steady(route)][: most - len(steady)]
        return [route for route in (*steady, *changing) if not spec.rules_of_shifts or spec.allows(route)]

    def _choices(self, outlines: Outlines) -> Iterator[tuple[Outline, tuple[Steps, ...]]]:
        """All of them, or else a sample."""
        most, dice = self.spec.tuning.most_routes_drawn, Random(0)
        options = {outline: [outlines.fills[kind] for kind in outline.kinds] for outline in outlines.all}
        if sum(math.prod(map(len, fills)) for fills in options.values()) <= most:
            yield from ((outline, chosen) for outline, fills in options.items() for chosen in product(*fills))
            return
        for outline in dice.choices(outlines.all, k=most):
            fills, windows = options[outline], outlines.steady_in(outline)
            if windows and dice.random() < _SHARE_DRAWN_STEADY:
                window = dice.choice(windows)
                fills = [outlines.fills_in(kind, window) for kind in outline.kinds]
            yield outline, tuple(map(dice.choice, fills))

    def serving(self, groups: list[frozenset[BandDay]]) -> np.ndarray:
        """For each route and group of bands, 1 if the route is in it."""
        column_of = {band_day: column for column, band_day in enumerate(self.spec.bands)}
        supplies = np.zeros((len(self.routes), len(column_of)), dtype=np.float32)
        for row, route in enumerate(self.routes):
            supplies[row, [column_of[band_day] for band_day in band_days(route)]] = 1
        members = np.array([[band_day in group for group in groups] for band_day in column_of], dtype=np.float32)
        return np.minimum(supplies @ members, 1)


def _sum_along(route: Route, values: Mapping[BandDay, float]) -> float:
    return sum(values[band_day] for band_day in band_days(route))

"""Bands, windows and routes: what the squads' search works with, in place of shifts and lines.

A band is the shifts of one length that start close enough together for one squad. A route gives a
squad's band, training or day off for each day of the cycle. Rest is judged between whole bands, so it
holds however the squad is later split over their starts. A window is the bands that a steady guard may mix.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from ...model.clock import HOUR
from ...model.codes import Duty
from ...model.period import CYCLE_DAYS
from ...model.rules.nights import is_night
from ...model.rules.rest import spare_rest_overnight
from ...model.settings import Settings
from ...model.shifts import Scheme, Shift
from ...model.steadiness import SPREAD

# The steps of a route that are no band.
DAY_OFF, TRAIN = -1, -2
Route = tuple[int, ...]
Steps = tuple[int, ...]  # of some consecutive days
BandDay = tuple[int, int]  # a day of the cycle, and a band
Window = frozenset[int]

_MOST_OVERLAPPING_BANDS = 6


@dataclass(frozen=True)
class Band:
    """One band on one day."""

    shifts: tuple[Shift, ...]

    @cached_property
    def length(self) -> int:
        return self.shifts[0].length

    @cached_property
    def part_time(self) -> bool:
        return self.shifts[0].part_time

    @cached_property
    def first_start(self) -> int:
        return min(shift.start for shift in self.shifts)

    @cached_property
    def last_end(self) -> int:
        return max(shift.end for shift in self.shifts)

    @cached_property
    def is_night(self) -> bool:
        return any(is_night(Duty(shift.start, shift.length)) for shift in self.shifts)

    @cached_property
    def code(self) -> str:
        """The shift that stands for the band when the rules are asked: a night, if it has one."""
        return max((Duty(shift.start, shift.length) for shift in self.shifts), key=is_night).code


def band_days(steps: Sequence[int], first_day: int = 0) -> list[BandDay]:
    """The days on post, each with its band."""
    return [(day % CYCLE_DAYS, step) for day, step in enumerate(steps, first_day) if step >= 0]


def route_of(runs: Sequence[range], fills: Sequence[Steps]) -> Route:
    """With days off outside these runs."""
    route = [DAY_OFF] * CYCLE_DAYS
    for run, steps in zip(runs, fills, strict=True):
        for day, step in zip(run, steps, strict=True):
            route[day % CYCLE_DAYS] = step
    return tuple(route)


def people_in_bands(squads: Iterable[tuple[Route, float]]) -> dict[BandDay, float]:
    """Of squads with these routes and sizes; 0 where none goes."""
    people: dict[BandDay, float] = defaultdict(float)
    for route, size in squads:
        for band_day in enumerate(route):
            people[band_day] += size
    return people


class Grouping(NamedTuple):
    # Each band's shifts.
    bands: list[list[Shift]]
    windows: list[Window]


def grouping_of(scheme: Scheme, settings: Settings, steady: bool) -> Grouping:
    """Lines that need not be `steady` have one window, of all the bands."""
    if not steady:
        bands = list(_by_length(scheme.shifts, settings, overlap=True))
        if len(bands) > _MOST_OVERLAPPING_BANDS:
            bands = list(_by_length(scheme.shifts, settings, overlap=False))
        return Grouping(bands, windows=[frozenset(range(len(bands)))])
    close = list(_close_together(sorted(scheme.shifts), SPREAD, overlap=True))
    bands = []
    for shifts in close:
        bands += [band for band in _by_length(shifts, settings, overlap=True) if band not in bands]
    return Grouping(bands, windows=[_window_of(shifts, bands) for shifts in close])


def _window_of(shifts: Sequence[Shift], bands: Sequence[Sequence[Shift]]) -> Window:
    return frozenset(number for number, band in enumerate(bands) if set(band) <= set(shifts))


def _by_length(shifts: Sequence[Shift], settings: Settings, overlap: bool) -> Iterator[list[Shift]]:
    for length in sorted({shift.length for shift in shifts}):
        # Narrow enough that a hold-over leaves rest before the same band's next day.
        room = spare_rest_overnight(length + settings.max_hold * HOUR, 0, settings.min_rest)
        alike = sorted(shift for shift in shifts if shift.length == length)
        yield from _close_together(alike, min(max(room, 0), SPREAD), overlap)


def _close_together(shifts: Sequence[Shift], width: int, overlap: bool) -> Iterator[list[Shift]]:
    reached = -1
    for first in shifts:
        group = [shift for shift in shifts if 0 <= shift.start - first.start <= width]
        must_be_new = group[-1] if overlap else first
        if must_be_new.start > reached:
            reached = group[-1].start
            yield group

"""Bands, windows and routes: what the squads' search works with, in place of shifts and lines.

A band is the shifts of one length that start close enough together for one squad. A route gives a
squad's band, training or day off for each day of the cycle. Rest is judged between whole bands, so it
holds however the squad is later split over their starts. A window is the bands that a steady guard may mix.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from ...model.clock import HOUR
from ...model.codes import Duty
from ...model.rules.nights import is_night
from ...model.rules.rest import spare_rest_overnight
from ...model.settings import Settings
from ...model.shifts import Scheme, Shift
from ...model.steadiness import SPREAD

# The steps of a route that are no band.
DAY_OFF, TRAIN = -1, -2
Route = tuple[int, ...]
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


def bands_of(scheme: Scheme, settings: Settings, steady: bool) -> tuple[list[list[Shift]], list[Window]]:
    """Each band's shifts, and the windows. Lines that need not be `steady` have one window, of all the bands."""
    if not steady:
        bands = list(_by_length(scheme.shifts, settings, overlap=True))
        if len(bands) > _MOST_OVERLAPPING_BANDS:
            bands = list(_by_length(scheme.shifts, settings, overlap=False))
        return bands, [frozenset(range(len(bands)))]
    bands, windows = [], []
    for shifts in _close_together(sorted(scheme.shifts), SPREAD, overlap=True):
        own = list(_by_length(shifts, settings, overlap=True))
        bands += [band for band in own if band not in bands]
        windows.append(shifts)
    return bands, [frozenset(n for n, band in enumerate(bands) if set(band) <= set(shifts)) for shifts in windows]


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

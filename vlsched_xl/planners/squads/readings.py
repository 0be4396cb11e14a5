"""Read an existing squad's lines back as a route, under today's shifts and rules."""

from collections.abc import Iterator, Sequence
from itertools import islice, product

from ...model.clock import cyclic_runs
from ...model.codes import OFF, TRAINING, Duty, parse_duty
from ...model.period import CYCLE_DAYS
from ...model.roster import Line
from .bands import DAY_OFF, TRAIN, Band, Route, Window
from .spec import RosterSpec

_MOST_READINGS = 2048

# For each day, the steps that it may be read as.
_Options = list[list[int]]


def route_of_lines(spec: RosterSpec, lines: list[Line]) -> Route | None:
    """The bands nearest to a squad's duties; None if the rules no longer allow them."""
    by_day = zip(*(line.codes for line in lines), strict=True)
    nearest = [_nearest_steps(spec, day, codes) for day, codes in enumerate(by_day)]
    for options in _steadiest_first(spec, nearest):
        for route in islice(product(*options), _MOST_READINGS):
            if spec.allows(route):
                return route
    return None


def _steadiest_first(spec: RosterSpec, options: _Options) -> Iterator[_Options]:
    """A steady squad must be read as steady, where bands overlap."""
    for window in spec.windows:
        yield [_within(window, steps) for steps in options]
    yield _by_run(spec, options)
    yield options


def _within(window: Window, steps: list[int]) -> list[int]:
    return [step for step in steps if step in (DAY_OFF, TRAIN) or step in window]


def _by_run(spec: RosterSpec, options: _Options) -> _Options:
    """The options that leave each run of days in one window."""
    found = list(options)
    worked = {day for day, steps in enumerate(options) if steps != [DAY_OFF]}
    for run in cyclic_runs(worked, CYCLE_DAYS):
        days = [day % CYCLE_DAYS for day in run]
        for window in spec.windows:
            narrowed = {day: _within(window, options[day]) for day in days}
            if all(narrowed.values()):
                for day, steps in narrowed.items():
                    found[day] = steps
                break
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

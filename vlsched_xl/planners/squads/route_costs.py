"""What a guard's days cost, in billable hours a cycle, before it is known who takes which start."""

from collections.abc import Sequence

from ...model.clock import HOUR
from ...model.codes import Duty
from .bands import TRAIN, BandDay, band_days
from .patterns import MOST_DAYS_A_WEEK
from .spec import RosterSpec


def least_shift_costs(spec: RosterSpec) -> dict[BandDay, float]:
    """That of each band's cheapest shift."""
    return {
        (day, number): min(spec.tariff.shift(day, shift) for shift in band.shifts)
        for (day, number), band in spec.bands.items()
    }


def training_hours(spec: RosterSpec, first_day: int, steps: Sequence[int]) -> float:
    """On these days."""
    return steps.count(TRAIN) * spec.training_beside(first_day, steps) / HOUR


def cost_beside_shifts(spec: RosterSpec, first_day: int, steps: Sequence[int]) -> float:
    """What a guard on these days costs in training and weekly overtime."""
    overtime_after = spec.settings.weekly_overtime
    longest_week = sum(sorted(spec.lengths(first_day, steps))[-MOST_DAYS_A_WEEK:])
    if not overtime_after or longest_week <= overtime_after:
        return training_hours(spec, first_day, steps)
    codes, of_the_shifts = spec.codes(first_day, steps), 0.0
    for day, band in band_days(steps, first_day):
        shift = spec.bands[day, band].shifts[0]
        codes[day] = Duty(shift.start, shift.length).code
        of_the_shifts += spec.tariff.shift(day, shift)
    return spec.tariff.line(codes, spec.scheme) - of_the_shifts

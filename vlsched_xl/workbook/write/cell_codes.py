"""The codes that a schedule's cells show."""

from collections import Counter

from ...model.codes import OFF, Duty
from ...model.schedule import Schedule


def shifts_of(schedule: Schedule) -> list[Duty]:
    """Those of its scheme, each once and in order."""
    return sorted({Duty(shift.start, shift.length) for shift in schedule.roster.scheme.shifts})


def shifts_as_shown(schedule: Schedule) -> list[str]:
    """The same, as they stand in the cells."""
    return [schedule.codes.shown(duty.code) for duty in shifts_of(schedule)]


def day_off_as_shown(schedule: Schedule) -> str:
    """A site may have several codes of its own for one. This is the one that most cells have."""
    if not schedule.spellings:
        return OFF
    shown = Counter(
        schedule.shown(row, day) for row in schedule.rows for day, code in enumerate(row.cells) if code == OFF
    )
    return max(shown, key=shown.__getitem__, default=OFF)

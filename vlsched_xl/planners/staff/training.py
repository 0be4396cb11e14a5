"""The training days that each person is due in each fortnight, and which of them give way to holidays."""

from collections.abc import Iterator
from typing import NamedTuple

from ...model.codes import HOLIDAY, TRAINING
from ...model.row import Row
from ...model.timeline import TRAINING_WEEKDAYS, holiday_as_training
from .holidays import Fortnight, entries_on, fortnights
from .site import Site


class Due(NamedTuple):
    """What is left to place in one fortnight."""

    fortnight: Fortnight
    # The free days on which it could be.
    days: list[int]
    wanted: int
    # So many of those are HOL.
    holidays_due: int


class Training:
    """`issued` are the days that people have been told of."""

    def __init__(self, site: Site, issued: range) -> None:
        self.site = site
        self.issued = issued
        self._fortnights = list(fortnights(site))

    def due(self, row: Row) -> Iterator[Due]:
        """A casual has none."""
        if self.site.contract(row).is_casual:
            return
        for fortnight in self._fortnights:
            due = self._due_in(fortnight, row)
            if due.wanted > 0 and due.days:
                yield due

    def _due_in(self, fortnight: Fortnight, row: Row) -> Due:
        site = self.site
        free = [day for day in site.free_days(row) if day in fortnight.days]
        fixed = [entry for day, entry in entries_on(site, row, fortnight.days).items() if day not in free]
        standing = [day for day in free if _is_training(row.plan[day])]

        missing = site.contract(row).settings.training_days - sum(_is_training(entry.cell) for entry in fixed)
        forgone = missing if self._is_told_and_leaves(row, fortnight) else self._typed_away(row, fortnight)
        wanted = max(missing - forgone, min(len(standing), missing))
        let_off = sum(entry.cell == HOLIDAY for entry in fixed)
        holidays_due = min(max(fortnight.given - let_off, 0), wanted)

        days = [day for day in free if site.period.weekday(day) in TRAINING_WEEKDAYS]
        if holidays_due < wanted:
            days = [day for day in days if day not in fortnight.holidays or day in standing]
        return Due(fortnight, days=days, wanted=wanted, holidays_due=holidays_due)

    def _is_told_and_leaves(self, row: Row, fortnight: Fortnight) -> bool:
        """A leaver's last days are not rearranged for a course."""
        return any(day in self.issued for day in fortnight.days) and self._leaves_in(row, fortnight)

    def _leaves_in(self, row: Row, fortnight: Fortnight) -> bool:
        last = self.site.person(row).service.last
        return last is not None and self.site.period.day_of(last) in fortnight.days

    def _typed_away(self, row: Row, fortnight: Fortnight) -> int:
        """Training days that were typed over, and not typed on another day."""
        typed = [entry for day, entry in enumerate(row.entries) if day in fortnight.days and entry.edited]
        return max(sum(_is_training(entry.plan) - _is_training(entry.cell) for entry in typed), 0)

    def with_holidays(self, row: Row, planned: Row) -> Row:
        """`planned` is `row` with its free cells filled. As for squads, a holiday replaces the nearest training day."""
        given_up = []
        for due in self.due(row):
            courses = [day for day in due.days if planned.plan[day] == TRAINING]
            given_up += _first_to_give_way(courses, due.fortnight, row)[: due.holidays_due]
        return self.site.planned(planned, dict.fromkeys(given_up, HOLIDAY))

    def is_lacking(self, row: Row) -> bool:
        """Whether a training day has found no place, or was typed over. A leaver's last is not missed."""
        contract = self.site.contract(row)
        if contract.is_casual:
            return False
        for fortnight in self._fortnights:
            had = sum(_is_training(entry.cell) for entry in entries_on(self.site, row, fortnight.days).values())
            could_have_it = bool(self._due_in(fortnight, row).days) and not self._leaves_in(row, fortnight)
            if had < contract.settings.training_days and could_have_it:
                return True
        return False


def _is_training(code: str) -> bool:
    return holiday_as_training(code) == TRAINING


def _first_to_give_way(courses: list[int], fortnight: Fortnight, row: Row) -> list[int]:
    """Where Holidays changed too late, HOL stays where it was."""
    nearest = sorted(courses, key=lambda day: min((abs(day - holiday) for holiday in fortnight.holidays), default=0))
    if fortnight.given == fortnight.due:
        return nearest
    return sorted(nearest, key=lambda day: row.plan[day] != HOLIDAY)

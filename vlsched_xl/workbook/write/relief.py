"""The Relief sheet: each relief guard's route."""

from collections.abc import Sequence

from ...model.breaks import OWN_MEAL, ReliefDay, Stop, named_routes, skill_of
from ...model.clock import DAY, clock, day_label, days_label
from ...model.report import Report
from ...model.spelling.wording import counted
from . import theme
from .page import Column, Page

_WIDTHS = (26, 32, 16, 16, 18)


def write_relief(page: Page, report: Report) -> None:
    """A table for each kind of day."""
    page.widths_in_turn(_WIDTHS)
    walk = report.inputs.settings.walk_minutes
    subtitle = f"Each counts in the minimum from first stop to last, with {walk} minutes to walk between stops."
    page.begin(report.title("Relief routes"), subtitle, theme.ORANGE, landscape=False)
    row = 3
    for day in report.solved.relief:
        proof = "the fewest on these tours" if len(day.routes) == day.bound else f"no fewer than {day.bound} can do"
        row = page.section(row, f"{_when(day)}: {counted(len(day.routes), 'relief guard')}, {proof}")
        stops = [
            (
                _title(name, route),
                "–" if stop.kind == OWN_MEAL else stop.post,
                _time(stop.start),
                _time(stop.end),
                stop.kind,
            )
            for name, route in named_routes(day).items()
            for stop in route
        ]
        row = page.table(row, list(map(Column, ("Route", "Post", "From", "To", "Break"))), stops) + 1


def _title(name: str, route: Sequence[Stop]) -> str:
    return f"{name} ({skill_of(route)})" if skill_of(route) else name


def _when(day: ReliefDay) -> str:
    first, last = day.dates.first, day.dates.last
    if first and first == last:
        return day_label(first)
    words = days_label(day.weekdays)
    if first:
        words += f" from {day_label(first)}"
    return f"{words} until {day_label(last)}" if last else words


def _time(minute: int) -> str:
    if minute < 0:
        return f"{clock(minute)} day before"
    return f"{clock(minute)} next day" if minute >= DAY else clock(minute)

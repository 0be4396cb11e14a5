"""The day headings and cover flags that the Summary, Master, Coverage and squad tabs share."""

from collections.abc import Sequence

from ...model.clock import MONTH_NAMES, PERIOD_DAYS, SATURDAY, day_label
from ...model.report import Report
from ..sheet import Style, address
from . import theme
from .page import Live, Page


def period_words(report: Report) -> str:
    last = report.schedule.date(PERIOD_DAYS - 1)
    holidays = "".join(f" · ★ {day.day} {MONTH_NAMES[day.month - 1]}: {name}" for day, name in report.holidays.items())
    return f"{day_label(report.schedule.start)} to {day_label(last)} {last.year}{holidays}"


def day_headings(page: Page, report: Report, row: int, columns: Sequence[int]) -> None:
    """Real dates. A holiday has a star as well as its colour."""
    page.sheet.set_row(row, 22)
    for day, column in enumerate(columns):
        on = report.schedule.date(day)
        colour = (
            theme.HOLIDAY_HEAD
            if on in report.holidays
            else theme.WEEKEND_HEAD
            if on.weekday() >= SATURDAY
            else theme.NAVY
        )
        shape = 'ddd d"★"' if on in report.holidays else "ddd d"
        page.put(row, column, on, theme.HEAD | {"bg_color": colour, "num_format": shape, "font_size": 10})


def day_box(report: Report, day: int, style: Style = theme.BOX) -> Style:
    return {**style, "bg_color": theme.WEEKEND} if report.schedule.date(day).weekday() >= SATURDAY else style


def flag_row(page: Page, row: int, columns: Sequence[int], flags: Sequence[Live | None], small: bool = False) -> None:
    for column, flag in zip(columns, flags, strict=True):
        page.put(row, column, flag, theme.BOX | (theme.SMALL if small else {"font_size": 10}) | {"shrink": True})
    first = address((row, min(columns)))
    rules = [
        (f'LEFT({first},5)="SHORT"', theme.SHORT),
        (f'LEFT({first},2)="OK"', theme.GOOD),
        (f"LEN({first})>2", theme.CAUTION),
    ]
    page.colour_when([(row, min(columns)), (row, max(columns))], rules)


def times_row(page: Page, row: int, columns: Sequence[int], times: Sequence[Live]) -> None:
    for column, when in zip(columns, times, strict=True):
        page.put(row, column, when, theme.BOX | {"font_size": 8, "font_color": theme.RED, "bold": True, "shrink": True})


def banner(page: Page, row: int, span: int, headline: Live, size: int) -> None:
    page.put(row, 0, headline, theme.BASE | theme.LEFT | theme.BOLD | {"font_size": size, "shrink": True}, span)
    page.sheet.set_row(row, size * 2.1)
    cell = f"$A${row + 1}"
    rules = [(f'LEFT({cell},5)="SHORT"', theme.SHORT), (f'LEFT({cell},3)="All"', theme.GOOD), ("TRUE", theme.CAUTION)]
    page.colour_when([(row, 0), (row, span - 1)], rules)

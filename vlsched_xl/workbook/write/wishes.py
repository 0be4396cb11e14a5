"""The Wishes sheet: the requests and Prefers that are not met, and why."""

from ...model.clock import day_label
from ...model.report import Report
from ...model.requests import UnmetWish
from ...model.schedule import Schedule
from . import theme
from .page import Column, Page

_WIDTHS = {"Name": 24, "Day": 13, "Wish": 17, "Must": 7, "Has": 12, "Why not": 62}


def write_wishes(page: Page, report: Report) -> None:
    """As of the build."""
    page.widths_in_turn(_WIDTHS.values())
    page.begin(
        report.title("Wishes not met"), "As of the last build. Fairness counts them live.", theme.RED, landscape=False
    )
    rows = [_row(report.schedule, wish) for wish in report.unmet]
    page.table(3, list(map(Column, _WIDTHS)), rows)
    page.sheet.repeat_rows(3)


def _row(schedule: Schedule, wish: UnmetWish) -> tuple[str, ...]:
    day = schedule.period.day_of(wish.on)
    as_on_the_tab = (schedule.shown(row, day) for row in schedule.rows if row.name == wish.name)
    has = next(as_on_the_tab, schedule.codes.shown(wish.code))
    return wish.name, day_label(wish.on), wish.wanted, "yes" if wish.must else "", has, _sentence(wish.why)


def _sentence(words: str) -> str:
    return f"{words[0].upper()}{words[1:]}."

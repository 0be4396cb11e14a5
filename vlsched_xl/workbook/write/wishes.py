"""The Wishes sheet: the requests and Prefers that are not met, and why."""

from ...model.clock import day_label
from ...model.report import Report
from . import theme
from .page import Column, Page

_WIDTHS = {"Name": 24, "Day": 13, "Wish": 17, "Must": 7, "Has": 12, "Why not": 62}


def write_wishes(page: Page, report: Report) -> None:
    """As of the build."""
    for column, width in enumerate(_WIDTHS.values()):
        page.widths([column], width)
    page.begin(report.title("Wishes not met"), "As of the last build. Fairness counts them live.", theme.RED, False)
    shown = report.schedule.codes.shown
    rows = [
        (wish.name, day_label(wish.on), wish.wanted, "yes" if wish.must else "", shown(wish.code), _sentence(wish.why))
        for wish in report.unmet
    ]
    if not rows:
        page.prose(3, "Every request is met, and so is everyone's Prefers.", len(_WIDTHS))
        return
    page.table(3, list(map(Column, _WIDTHS)), rows)
    page.sheet.repeat_rows(3)


def _sentence(words: str) -> str:
    return f"{words[0].upper()}{words[1:]}."

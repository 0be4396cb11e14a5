"""The Changes sheet: who a new plan affects, and what was typed that no longer fits."""

from collections.abc import Iterable
from dataclasses import astuple, replace

from ...model.edits.changes import ChangeRow
from ...model.report import Report
from . import theme
from .days import period_words
from .page import Column, Page

_WIDTHS = (28, 9, 26, 24, 40)


def write_changes(page: Page, report: Report) -> None:
    """What was lost comes first."""
    changes, row = report.changes, 3
    page.widths_in_turn(_WIDTHS)
    page.begin(report.title("Changes"), period_words(report), theme.RED, landscape=False)
    if changes.misfits:
        misfits = [replace(misfit, was=report.schedule.codes.shown(misfit.was)) for misfit in changes.misfits]
        row = page.section(row, "Typed, but no longer fits")
        row = _listing(page, row, ("Typed", "Why it was not kept"), misfits) + 1
    if changes.cost_before is not None and changes.cost_after is not None:
        words = (
            f"Weekly cost before: {changes.cost_before:,.1f} hours. After: {changes.cost_after:,.1f} hours. "
            f"Guards affected: {len({move.who for move in changes.moves})}. {changes.kept_share:.1%} of "
            "existing guards' cells are as they were."
        )
        row = page.prose(page.section(row, "The latest change of plan"), words, len(_WIDTHS))
        if changes.moves:
            _listing(page, row, ("From", "To"), changes.moves)


def _listing(page: Page, row: int, headings: tuple[str, str], entries: Iterable[ChangeRow]) -> int:
    columns = [Column(heading) for heading in ("Who", "Squad", "When", *headings)]
    return page.table(row, columns, map(astuple, entries))

"""The groups on the Settings sheet, as rows that fold away under their headings."""

from collections.abc import Collection
from dataclasses import replace
from itertools import count, takewhile
from typing import Any

from ...model.settings import setting_key
from ..layout import HOW_TO_UNFOLD, SETTINGS, Kept, TablePlace
from ..read.settings import is_heading, is_setting
from ..sheet import Band, Sheet

_HEADING_HEIGHT, _GAP_HEIGHT = 21, 12


def _rows(sheet: Sheet, place: TablePlace) -> range:
    return range(place.header + 1, place.last_row(sheet) + 1)


def setting_rows(sheet: Sheet, place: TablePlace) -> dict[int, str]:
    """Each setting's key, by its row."""
    names = {row: sheet[row, place.columns["Setting"]].value for row in _rows(sheet, place)}
    return {row: setting_key(name) for row, name in names.items() if is_setting(name)}


def heading_rows(sheet: Sheet, place: TablePlace) -> list[int]:
    """Of the groups. A sheet that is flat has none."""
    return [row for row in _rows(sheet, place) if is_heading(sheet, place, row)]


def with_settings_folded(kept: Kept, unused: Collection[str]) -> Kept:
    """The rows under a heading are folded if all their keys are `unused`, and else they are shown."""
    sheet, place = kept.inputs[SETTINGS].copy(), kept.places[SETTINGS]
    sheet.rows = dict(sheet.rows)
    keys, headings = setting_rows(sheet, place), heading_rows(sheet, place)
    filled = {row for row, _ in sheet.filled()}
    for heading in headings:
        rows = list(takewhile(keys.__contains__, count(heading + 1)))
        below = heading + len(rows) + 1
        # Nothing can be unfolded on a protected sheet.
        is_folded = bool(rows) and all(keys[row] in unused for row in rows) and not sheet.protection
        for row in rows:
            _change(sheet, row, level=1, hidden=is_folded, collapsed=False)
        # Excel wants a folded group marked on its heading. LibreOffice takes a mark for the group just above it,
        # which is why a blank row stands between two groups.
        is_marked = is_folded and heading - 1 not in keys
        _change(sheet, heading, size=_HEADING_HEIGHT, level=0, hidden=False, collapsed=is_marked)
        if below not in filled:
            _change(sheet, below, collapsed=is_folded, size=_GAP_HEIGHT if below + 1 in headings else None)
        _say_how_to_unfold(sheet, place, heading, is_folded=is_folded)
    return replace(kept, inputs={**kept.inputs, SETTINGS: sheet})


def _change(sheet: Sheet, row: int, **changes: Any) -> None:
    sheet.rows[row] = replace(sheet.rows.get(row, Band()), **changes)


def _say_how_to_unfold(sheet: Sheet, place: TablePlace, heading: int, *, is_folded: bool) -> None:
    position = heading, place.columns.get("Help", max(place.columns.values()) + 1)
    if is_folded and sheet[position].blank:
        sheet.put(position, HOW_TO_UNFOLD)
    elif not is_folded and sheet[position].value == HOW_TO_UNFOLD:
        sheet.put(position, None)

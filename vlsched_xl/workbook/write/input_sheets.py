"""The input sheets: the user's cells as they were, with our look, help and drop-downs."""

from dataclasses import replace

from ...model.period import CYCLE_DAYS
from ..layout import POSTS, REQUIREMENTS, ROSTER, SETTINGS, STAFF, TablePlace
from ..sheet import Sheet
from . import theme
from .carried import write_copy
from .drop_downs import with_drop_downs
from .folds import heading_rows
from .input_help import write_help
from .input_styles import HouseStyle
from .page import Page
from .suggestions import Suggestions
from .usage import Usage

_HEADING_HEIGHT = 22
_WIDE, _ON_ONE_PAGE = (POSTS, STAFF, ROSTER), (REQUIREMENTS, SETTINGS)
# The sheet's name. With any other words, or with a size, the reader would take it for a header of the user's.
_PAGE_HEADER = '&C&"-,Bold"&A'


def write_input(page: Page, sheet: Sheet, place: TablePlace, usage: Usage, suggestions: Suggestions) -> None:
    """It is visible, even if the user had hidden it."""
    house_style = HouseStyle(sheet, place)
    shown = replace(
        house_style.laid_out(usage.settings.currency),
        validations=with_drop_downs(sheet, place, suggestions, usage.schemes),
        hidden=False,
        very_hidden=False,
    )
    write_copy(page, shown, house_style.of)
    page.sheet.set_tab_color(theme.GREEN)
    if place.header >= 0:
        page.sheet.set_row(place.header, _HEADING_HEIGHT)
        page.sheet.freeze_panes(place.header + 1, place.columns["Name"] + 1 if sheet.name == ROSTER else 0)
    if sheet.name == SETTINGS and heading_rows(sheet, place):
        page.sheet.outline_settings(symbols_below=False)
    _set_up_printing(page, sheet, place)
    write_help(page, sheet, place)


def _set_up_printing(page: Page, sheet: Sheet, place: TablePlace) -> None:
    page.set_up(landscape=sheet.name in _WIDE, on_one_page=sheet.name in _ON_ONE_PAGE)
    page.set_header(_PAGE_HEADER)
    if place.header >= 0:
        page.sheet.repeat_rows(place.header)
    if sheet.name == ROSTER:
        page.sheet.fit_to_pages(-(-len(place.dates) // CYCLE_DAYS), 0)
        page.sheet.repeat_columns(place.columns["Name"])

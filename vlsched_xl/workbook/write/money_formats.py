"""Number formats that show the site's Currency."""

from dataclasses import replace

from ...model.money import currency_prefix
from ..sheet import Cell, Style
from . import theme
from .page import Column

# Programs disagree on these in a quoted text, and would take the number for a date. They give way to their likes.
_QUOTABLE = str.maketrans({'"': "”", ";": "；", "\\": "＼"})
# No usual format has this, so it tells ours from one of the user's.
_WAGE = "#,##0.00##"


def money_format(currency: str | None, digits: str = theme.WHOLE) -> str:
    """`digits` is the format of the bare number."""
    prefix = currency_prefix(currency).translate(_QUOTABLE)
    return f'"{prefix}"{digits}' if prefix else digits


def money_column(heading: str, currency: str | None, *, span: int = 1, digits: str = theme.WHOLE) -> Column:
    """An amount that is too wide for it shrinks, where it would show as ####."""
    return Column(heading, money_format(currency, digits), span=span, style={"text_wrap": False, "shrink": True})


def wage_style(style: Style | None, currency: str | None) -> Style:
    """With this Currency, and without that of an earlier build. Where there is none, a format of the user's stays."""
    found = dict(style or {})
    if currency:
        found |= {"num_format": money_format(currency, _WAGE), "shrink": True}
    elif _WAGE in found.get("num_format", ""):
        del found["num_format"]
    return found


def as_a_wage(cell: Cell, currency: str | None) -> Cell:
    """The same for a cell, which may hold its number as text."""
    style = dict(wage_style(cell.style, currency))
    if currency and isinstance(cell.value, str) and cell.value[:1].isdigit():
        style["num_format"] += f";{money_format(currency, '@')}"
    return replace(cell, style=style or None)

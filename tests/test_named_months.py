"""Dates whose month is a word."""

from datetime import date

import pytest

from vlsched_xl.model.errors import Unreadable
from vlsched_xl.model.spelling.days import calendar_date


@pytest.mark.parametrize(
    ("typed", "month"),
    [
        ("5 janvier 2027, mardi", 1),
        ("5 enero 2027 (martes)", 1),
        ("mar. 5 janv. 2027", 1),
        ("Mar 5, 2027", 3),
        ("mar 5 mar 2027", 3),
        ("5. Maerz 2027", 3),
        ("5 Febuary 2027", 2),
        ("5 aoû 27", 8),
        ("5 de setiembre de 2027", 9),
    ],
)
def test_the_month_is_told_from_the_weekday(typed, month):
    assert calendar_date(typed) == date(2027, month, 5)


@pytest.mark.parametrize("typed", ["mardi 5 2027", "5 Jan 2027 maybe", "5 Jan or Feb 2027"])
def test_no_month_and_two_months_are_refused(typed):
    with pytest.raises(Unreadable, match="is not a date"):
        calendar_date(typed)

"""Money shows its Currency, and hours do not."""

import html
import re

import pytest

import vlsched_xl
from vlsched_xl.model.money import money_in_words

from .engines import libreoffice_saved, needs_libreoffice, resave
from .helpers import Workbook


@pytest.mark.parametrize(
    ("amount", "currency", "words"),
    [(1200.4, None, "1,200"), (1200, "$", "$1,200"), (-5, "CHF", "-CHF 5"), (-0.2, "kr.", "kr. 0")],
)
def test_money_in_words(amount, currency, words):
    assert money_in_words(amount, currency) == words


def formats_under(sheet, word):
    """Of the cell below each heading that has this word."""
    headings = (cell for row in sheet.iter_rows() for cell in row if cell.font.b and word in str(cell.value))
    return {sheet.cell(cell.row + 1, cell.column).number_format for cell in headings}


@pytest.mark.slow
def test_every_amount_has_it_and_nothing_is_solved_again(named):
    with Workbook(named) as book:
        book.cell(book.working(3, "0700-1900")[0], 3).value = "SICK"
    assert not vlsched_xl.build(named, settings={"Currency": "€"}).solved
    book = Workbook(named)
    assert re.search(r"[0-9] hours, or €[0-9,]+ a year at €15.[0-9]{2} an hour", book.text("Summary"))
    assert re.search("money is at €15.[0-9]{2} an hour", book.text("Advice"))
    assert formats_under(book.book["Advice"], "Money") == {'"€"#,##0'}
    assert formats_under(book.book["Advice"], "Billable") == {"#,##0.0"}
    assert formats_under(book.book["Cover"], "Extra pay") == {'"€"#,##0.00'}
    assert "€" in book.entry("Settings", "Hourly wage")["Value"].number_format
    assert "€" in book.entry("Staff", "Guard 1")["Wage"].number_format

    vlsched_xl.build(named, settings={"Currency": "none"})
    assert not any("€" in cell.number_format for sheet in Workbook(named).book for row in sheet for cell in row)


@needs_libreoffice
def test_no_text_changes_the_number_beside_it(named):
    vlsched_xl.build(named, settings={"Currency": 'd"m;0%\\[h]'})
    before = Workbook(named).text("Advice")
    shown = html.unescape(libreoffice_saved(named, "html").read_text(encoding="utf-8"))
    assert ">d”m；0%＼[h]11.00<" in shown
    resave(named)
    vlsched_xl.build(named)
    after = Workbook(named)
    assert (after.text("Advice"), after.entry("Staff", "Guard 1")["Wage"].value) == (before, 11)


@pytest.mark.parametrize("value", [12.5, "the money of our own country"])
def test_what_is_no_currency_is_refused(named, value):
    with pytest.raises(vlsched_xl.InputError, match="is not a currency"):
        vlsched_xl.build(named, settings={"Currency": value})

"""The sheet Everyone, and the times under No spare, recalculated."""

import pytest

import vlsched_xl

from .engines import ENGINES, Calculated
from .helpers import Workbook, count_spare, requirements, small_input, small_need


def shown(live, book):
    """By ID: the squad, the name and the codes."""
    sheet = book.book["Everyone"]
    top = next(cell.row for cell in sheet["B"] if cell.value == "ID") + 2
    rows = (
        [str(live.value("Everyone", row, at)).strip() for at in range(1, 18)] for row in range(top, sheet.max_row + 1)
    )
    return {guard: (f"Squad {squad}", name, codes) for squad, guard, name, *codes in rows if guard}


def on_the_tabs(book):
    names, squads = book.names(), book.squads()
    return {guard: (squads[guard], names[guard], codes) for guard, codes in book.codes().items()}


@pytest.mark.slow
@pytest.mark.parametrize("engine", ENGINES)
def test_everyone_follows_the_tabs(named, engine):
    with Workbook(named) as book:
        first, *_, last = book.rows
        book.cell(first, 3).value = "SICK"
        book.cell(last, 13).value = "0700-1900+1"
        book.trade("Guard 1", "Guard 9")
        sheet, row = book.rows[last]
        for column, value in enumerate(["G099", "A newcomer", *["OFF"] * 13, "0800"], 1):
            sheet.cell(row + 1, column, value)
    book = Workbook(named)
    assert "G099" in book.rows
    assert shown(Calculated(named, engine), book) == on_the_tabs(book)
    assert book.book["Everyone"].protection.sheet


def test_one_tab_needs_no_everyone(tmp_path):
    need = requirements(lambda weekday, minute: int(360 <= minute < 840))
    result = vlsched_xl.build(small_input(tmp_path / "in.xlsx", Requirements=need))
    assert result.squads == 1
    assert "Everyone" not in Workbook(result.output).book


@pytest.mark.slow
@pytest.mark.parametrize("engine", ENGINES)
def test_no_spare_says_when(small, engine):
    with Workbook(small) as book:
        planned = book.codes()
        for guard, code in zip(book.working(2, "OFF"), ["0600", "2200"], strict=False):
            book.cell(guard, 2).value = code
    spare = count_spare(book.codes(), planned, small_need, 60)
    live, told = Calculated(small, engine), 0
    for day in range(13):
        tight = [hour for hour in range(24) if spare[day * 24 + hour] == 0]
        when = live.of(book.above(guard, day, "When")).strip()
        assert when == (f"{tight[0]:02}:00–{tight[-1] + 1:02}:00" if tight else "")
        told += 0 < len(tight) < 24
    assert told

"""The live formulas of a plan by staff, recalculated, against counts made here."""

import random

import pytest

import vlsched_xl

from .engines import ENGINES, Calculated
from .helpers import Workbook, on
from .staff_helpers import DESK_STAFF, hours, lines, nights, staff_input, times_of, weekends, works_during
from .test_formulas import wrong_stored_values

REQUESTS = [["Guard 1", on(0), on(6), "OFF"], ["Guard 4", on(7), on(13), "not night"], ["Guard 6", on(2), on(5), "L"]]
SPELLINGS = {"E": ["E", "e", "0600", 600], "L": ["L", " l ", "14:00"], "N": ["N", "2200"], "N+1": ["n + 1", "2200+1"]}


@pytest.fixture(scope="module")
def wishful(tmp_path_factory):
    leave = [["Person", "From", "To"], ["Guard 2", on(7), on(13)]]
    path = tmp_path_factory.mktemp("wishful") / "desk.xlsx"
    return vlsched_xl.build(staff_input(path, {"Holidays": str(on(9))}, requests=REQUESTS, Leave=leave)).output


def marked_up(source, path, seed):
    """Random codes in random spellings. Returns each person's line in standard ones."""
    dice, book, found = random.Random(seed), Workbook(source), lines(source)
    for name, line in found.items():
        for day in dice.sample(range(7 if name == "Guard 2" else 14), 5):
            line[day] = dice.choice([*SPELLINGS, "OFF", "SICK", "TRG", "?"])
            book.cell(book.id_of(name), day).value = dice.choice(SPELLINGS.get(line[day], [line[day]]))
    book.book.save(path)
    return found


def live_fairness(live):
    sheet = live.stored["Fairness"]
    headings = {cell.column: cell.value for cell in sheet[5]}
    rows = range(6, 6 + len(DESK_STAFF) - 1)
    return {
        sheet.cell(row, 1).value: {headings[at]: live.value("Fairness", row, at) for at in headings} for row in rows
    }


@pytest.mark.slow
@pytest.mark.parametrize("engine", ENGINES)
def test_fairness_and_contracts_follow_the_cells(wishful, tmp_path, engine):
    planned, path = lines(wishful), tmp_path / "typed.xlsx"
    typed = marked_up(wishful, path, seed=1)
    live, book = Calculated(path, engine), Workbook(path)
    fairness = live_fairness(live)
    wishes_met = {
        "Guard 1": sum(not times_of(code) for code in typed["Guard 1"][:7]),
        "Guard 4": 7 - nights(typed["Guard 4"][7:]),
        "Guard 6": typed["Guard 6"][2:6].count("L"),
    }
    for (name, line), contract in zip(typed.items(), [80, 40, 80, 64, 48, 32, 0], strict=True):
        missed = hours([was if now in ("SICK", "?") else "OFF" for was, now in zip(planned[name], line, strict=True)])
        due, row = max(contract - missed, 0), fairness[name]
        assert (row["Contract"], row["Hours"]) == (due, hours(line))
        assert live.of(book.cell(book.id_of(name), "Contract")) == due
        assert row["Over or under"] == row["Over or under so far"] == (hours(line) - due if contract else 0)
        assert (row["Nights"], row["Weekends"]) == (nights(line), sum(weekends(line)))
        assert (row["Holidays"], row["Wishes met"]) == (line[9] in SPELLINGS, wishes_met.get(name, 0))

    def clashes(name, spans):
        one_day = ([code if at == day else "OFF" for at, code in enumerate(typed[name])] for day in range(14))
        return sum(any(works_during(line, *span) for span in spans) for line in one_day)

    unavailable = clashes("Guard 2", [(144, 168), (312, 336)]) + nights(typed["Guard 3"])
    unavailable += clashes("Guard 5", [(24 * day + 8, 24 * day + 15) for day in range(15) if day % 7 < 5])
    checked = vlsched_xl.check(path)
    label = next(cell for row in live.stored["Summary"] for cell in row if cell.value == "Duties while unavailable")
    assert live.value("Summary", label.row, 16) == unavailable > 0
    assert sum(problem.rule == "unavailable" for problem in checked.broken_rules) == unavailable
    assert live.short_slots == checked.short_slots > 0


@pytest.mark.parametrize("engine", ENGINES)
def test_stored_values_are_what_an_engine_computes(wishful, tmp_path, engine):
    marked_up(wishful, path := tmp_path / "typed.xlsx", seed=2)
    with Workbook(path) as book:
        book.set("Replan from", on(4))
        book.entry("Staff", "Guard 6")["Last day"].value = on(1)
        book.entry("Staff", "Guard 1")["Hours a week"].value = 37.5
    vlsched_xl.build(path)
    wrong = wrong_stored_values(path, engine)
    assert [cell for cell in wrong if cell[2] != pytest.approx(cell[3])] == []


@pytest.mark.slow_after_the_first
@pytest.mark.parametrize(
    ("name", "codes", "warning"),
    [
        ("Guard 2", ["OFF"] * 5 + ["N", "OFF"], "Unavailable then"),
        ("Guard 2", ["OFF"] * 5 + ["L+2", "OFF"], " "),
        ("Guard 3", ["E"] * 5 + ["OFF"] * 2, "Too many days in a row"),
        ("Guard 1", ["E"] * 5 + ["OFF"] * 2, " "),
        ("Guard 4", ["L", "1200"] + ["OFF"] * 5, "Too little rest"),
        ("Guard 1", ["L", "1200"] + ["OFF"] * 5, " "),
    ],
)
def test_each_person_is_held_to_their_own_terms(staffed, name, codes, warning):
    with Workbook(staffed) as book:
        for day, code in enumerate(codes):
            book.cell(book.id_of(name), day).value = code
    assert Calculated(staffed).of(book.cell(book.id_of(name), "Check")) == warning


@pytest.mark.slow
def test_terms_follow_a_name_to_another_row(staffed):
    with Workbook(staffed) as book:
        name = book.names()[book.working(3, "N")[0]]
        book.trade(name, "Guard 3")
    live = Calculated(staffed)
    assert live.headline.startswith("CHECK the squad tabs: someone has a duty while they are unavailable")
    assert live_fairness(live)["Guard 3"]["Nights"] == nights(lines(staffed)["Guard 3"]) > 0


def test_a_new_request_asks_for_a_build(staffed):
    with Workbook(staffed) as book:
        book.add("Requests", ["Guard 1", on(2), None, "OFF"])
    assert Calculated(staffed).headline.startswith("Inputs changed")


@pytest.mark.slow
def test_a_span_of_over_a_day_says_so(staffed):
    with Workbook(staffed) as book:
        for guard, day in ((guard, day) for guard in book.rows for day in (2, 3)):
            book.cell(guard, day).value = "SICK"
    assert Calculated(staffed).of(book.above("G001", 3, "When")) == "00:00–06:00+1"

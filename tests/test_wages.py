"""Money is at people's own wages, of which 0 is one."""

import re

import pytest

import vlsched_xl
from vlsched_xl.model.spelling.values import plain_number

from .helpers import THREE_SHIFTS, Workbook, on, pay_rows, small_input
from .staff_helpers import staff_input

WAYS = {"staff": {}, "squads": {"Scheme": "Three"}, "pattern": {"Pattern": "Continental"}}


def site(path, wages, plan_by="staff", values=()):
    staff = [["Name", "Wage", "Hours a week"], *([f"Guard {n}", wage, 40] for n, wage in enumerate(wages, 1))]
    values = {"Plan by": plan_by, **WAYS[plan_by], **dict(values)}
    return staff_input(path / "in.xlsx", values, staff, Shifts=THREE_SHIFTS)


def yearly_money(path):
    return float(re.search(r"hours, or ([0-9,]+) a year", Workbook(path).text("Summary"))[1].replace(",", ""))


@pytest.mark.slow_after_the_first
@pytest.mark.parametrize("wage", [20, 0])
@pytest.mark.parametrize("plan_by", WAYS)
def test_the_year_is_at_the_wage_that_everyone_earns(tmp_path, plan_by, wage):
    built = vlsched_xl.build(site(tmp_path, [wage] * 4, plan_by))
    assert yearly_money(built.output) == pytest.approx(built.weekly_cost_hours * wage * 52, abs=1)
    book = Workbook(built.output)
    assert "12.15" not in "".join(book.text(name) for name in ("Summary", "Advice") if name in book.book)


def test_unequal_wages_come_to_what_the_pay_table_does(tmp_path):
    built = vlsched_xl.build(site(tmp_path, [30, 20, 0, None, 10]))
    rows = pay_rows(built.output)
    assert {row["name"]: float(row["wage"]) for row in rows} == {
        "Guard 1": 30, "Guard 2": 20, "Guard 3": 0, "Guard 4": 12.15, "Guard 5": 10,
    }  # fmt: skip
    assert yearly_money(built.output) == pytest.approx(sum(float(row["pay"]) for row in rows) * 26, abs=10)


@pytest.mark.slow
def test_compare_weights_the_staff_by_their_hours(tmp_path):
    staff = [
        ["Name", "Wage", "Hours a week", "Last day"],
        ["Guard 1", 30, 40],
        ["Guard 2", 0, 20],
        ["Guard 3", 99, 40, on(-9)],
    ]
    compared = vlsched_xl.compare(small_input(tmp_path / "in.xlsx", Staff=staff))
    scheme = compared.schemes[0]
    assert (compared.wage, scheme.yearly_cost) == (20, pytest.approx(scheme.billable_hours * 20 * 52, abs=1))


@pytest.mark.slow_after_the_first
@pytest.mark.parametrize(("wage", "usual"), [(0, 12.15), (None, 0), (50_000, 12.15)])
def test_cover_is_found_and_priced_at_any_wage(tmp_path, wage, usual):
    built = vlsched_xl.build(site(tmp_path, [wage] * 6, values={"Hourly wage": usual}))
    with Workbook(built.output) as book:
        for guard in book.working(2, "0600"):
            book.cell(guard, 2).value = "SICK"
    checked = vlsched_xl.check(built.output)
    assert checked.cover and not checked.uncovered
    assert (sum(proposal.cost for proposal in checked.cover) == 0) == (not wage)
    assert not vlsched_xl.build(built.output).solved


@pytest.mark.parametrize(
    ("wage", "shown"), [(-1, "-1"), (2_000_000, "2000000"), (-1e-7, "-0.0000001"), (1e16, "1" + "0" * 16)]
)
def test_a_wage_that_is_refused_is_shown_in_plain_figures(tmp_path, wage, shown):
    with pytest.raises(vlsched_xl.InputError) as refusal:
        vlsched_xl.build(site(tmp_path, [wage]))
    assert f'"{shown}"' in str(refusal.value)
    assert not re.search(r"\de[+-]\d", str(refusal.value))


def test_plain_numbers():
    assert [plain_number(number) for number in (7.5, 1e6, 1234567.8, 1e-5)] == ["7.5", "1000000", "1234568", "0.00001"]
    assert plain_number(1e6, grouped=True) == "1,000,000"

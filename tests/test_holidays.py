"""Holidays, the clocks' change and absences, on the roster and in the pay table."""

import csv
from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given
from hypothesis import strategies as st

import vlsched_xl
from vlsched_xl.cli import main
from vlsched_xl.model.codes import Duty
from vlsched_xl.model.holidays import Holiday, parse_holidays
from vlsched_xl.model.pay import Tariff
from vlsched_xl.model.settings import Settings
from vlsched_xl.model.shifts import Scheme

from .helpers import DAY_SHIFT, NIGHT_SHIFT, Workbook, on, pay_rows, small_input

HOUR_COLUMNS = ("regular_hours", "night_hours", "sunday_hours", "overtime_hours")


def counts(path, code):
    return {codes.count(code) for codes in Workbook(path).codes().values()}


def test_a_holiday_and_its_observed_day_cancel_one_training_day(tmp_path):
    """4 July 2049 is the Sunday that ends the first fortnight; Monday the 5th begins the second."""
    first = vlsched_xl.build(small_input(tmp_path / "in.xlsx", {"Start date": date(2049, 6, 21), "Holidays": "US"}))
    second = vlsched_xl.build(first.output, next_period=True)
    assert (counts(first.output, "HOL"), counts(second.output, "HOL")) == ({0}, {1})


def test_one_holiday_leaves_the_other_of_two_training_days(tmp_path):
    values = {"Start date": date(2049, 6, 28), "Holidays": "US", "Training days": 2}
    path = vlsched_xl.build(small_input(tmp_path / "in.xlsx", values)).output
    assert (counts(path, "HOL"), counts(path, "TRG")) == ({1}, {1})


def test_days_in_lieu_are_paired_with_their_holidays():
    found = parse_holidays("GB-ENG").around(date(2027, 12, 24), date(2027, 12, 26))
    assert found[:2] == [
        Holiday(date(2027, 12, 25), date(2027, 12, 27)),
        Holiday(date(2027, 12, 26), date(2027, 12, 28)),
    ]


@pytest.mark.slow
@pytest.mark.parametrize(("before", "after"), [("none", str(on(10))), (str(on(10)), "none")])
def test_a_change_of_holidays_in_mid_period_treats_all_alike(tmp_path, before, after):
    path = vlsched_xl.build(small_input(tmp_path / "in.xlsx", {"Holidays": before})).output
    issued = Workbook(path).codes()
    days = sorted({day for codes in issued.values() for day, code in enumerate(codes) if code in ("TRG", "HOL")})
    in_time = vlsched_xl.build(
        path, tmp_path / "b.xlsx", settings={"Holidays": after, "Replan from": on(days[0])}
    ).output
    notes = vlsched_xl.build(path, settings={"Holidays": after, "Replan from": on(days[0] + 1)}).notes
    assert len(days) > 1
    assert Workbook(path).codes() == issued
    assert "some guards have had" in " ".join(notes)
    assert counts(in_time, "HOL") == {int(after != "none")}


def test_the_holiday_differential_is_paid_on_the_day_itself():
    settings = Settings(holidays=parse_holidays("US"), holiday_extra=1.0)
    tariff = Tariff.on_dates(settings, date(2049, 7, 3), 3)
    costs = [day.cost for day in tariff.earnings(["2200", "1400+2", "0800"], Scheme("", ()))]
    # Saturday night into the 4th; the 4th, with overtime no cheaper than straight time; the Monday in lieu.
    assert costs == pytest.approx([2 * 1.1 + 6 * 2, 10 * 2, 8])


def test_the_differential_reaches_the_pay_table_and_moves_no_cell(small):
    before = pay_rows(small)
    assert not vlsched_xl.build(small, settings={"Holidays": str(on(2)), "Holiday differential": "50%"}).solved
    pairs = zip(before, pay_rows(small), strict=True)
    raised = {(old["date"], old["code"]): float(new["pay"]) / float(old["pay"]) for old, new in pairs}
    assert (raised[str(on(2)), "0600"], raised[str(on(3)), "0600"]) == pytest.approx((1.5, 1))


@pytest.mark.parametrize(("code", "warned"), [("GB", True), ("DE", True), ("GB-ENG", False), ("DK", False)])
def test_a_country_whose_regions_differ_gets_a_warning(small, code, warned):
    notes = vlsched_xl.build(small, settings={"Holidays": code}).notes
    assert any("depend on the region" in note for note in notes) == warned


CHANGES = [
    ("Europe/Berlin", date(2027, 3, 28)), ("Europe/Berlin", date(2027, 10, 31)),
    ("America/Chicago", date(2027, 11, 7)),
    ("Australia/Lord_Howe", date(2027, 4, 4)), ("America/Santiago", date(2027, 4, 4)),
    ("Africa/Cairo", date(2027, 4, 30)),
]  # fmt: skip


@pytest.mark.slow
@given(st.sampled_from(CHANGES), st.integers(-1, 3), st.integers(0, 2), st.integers(0, 95), st.integers(8, 64))
def test_pay_counts_the_hours_that_really_pass(change, lead, day, start, length):
    zone, first = ZoneInfo(change[0]), change[1] - timedelta(lead)
    duty = Duty(start * 15, length * 15)
    tariff = Tariff.on_dates(Settings(time_zone=zone), first, 3)
    (paid,) = tariff.earnings(["OFF"] * day + [duty.code], Scheme("", ()))

    def first_reached(minute):
        wanted = datetime.combine(first + timedelta(day), time()) + timedelta(minutes=minute)
        moments = (wanted.replace(tzinfo=UTC) + timedelta(minutes=15 * step) for step in range(-60, 60))
        return next(moment for moment in moments if moment.astimezone(zone).replace(tzinfo=None) >= wanted)

    began, hours = first_reached(duty.start), (first_reached(duty.end) - first_reached(duty.start)) / timedelta(hours=1)
    straight = [began + timedelta(minutes=15 * step) for step in range(round(min(hours, 8) * 4))]
    assert paid.regular + paid.night + paid.sunday + paid.overtime == hours
    assert paid.overtime == max(hours - 8, 0)
    assert paid.sunday == sum(moment.astimezone(zone).weekday() == 6 for moment in straight) / 4


@pytest.mark.parametrize("zone", ["EST", "Europe/Berln", "../x", "+01:00"])
def test_an_unknown_time_zone_is_refused(small, zone):
    with pytest.raises(vlsched_xl.InputError, match="not a time zone"):
        vlsched_xl.build(small, settings={"Time zone": zone})


@pytest.mark.slow
def test_absences_get_rows_only_when_asked_for(named, tmp_path):
    with Workbook(named) as book:
        night, day = book.working(2, NIGHT_SHIFT)[0], book.working(2, DAY_SHIFT)[0]
        book.cell(night, 2).value = "SICK"
        book.cell(night, book.codes()[night].index("OFF")).value = "SICK"
        book.add("Leave", [book.names()[day], on(2), on(2)])
    usual = pay_rows(named)
    assert main(["export", str(named), "--csv", str(tmp_path / "all.csv"), "--absences"]) == 0
    rows = list(csv.DictReader((tmp_path / "all.csv").read_text("utf-8-sig").splitlines()))
    absent = {row["id"]: row for row in rows if row["absence_hours"] != "0"}
    assert [{key: row[key] for key in usual[0]} for row in rows if row not in absent.values()] == usual
    assert {who: (row["code"], row["start"], row["absence_hours"], row["pay"]) for who, row in absent.items()} == {
        night: ("SICK", f"{on(2)} 19:00", "12", "0.00"),
        day: ("LEAVE", f"{on(2)} 07:00", "12", "0.00"),
    }
    assert all(row[column] == "0" for row in absent.values() for column in HOUR_COLUMNS)
    assert main(["export", str(named), "--ics", str(tmp_path), "--absences"]) == 2


@pytest.mark.slow
def test_every_holiday_that_comes_too_late_is_named(small):
    notes = vlsched_xl.build(small, settings={"Holidays": f"{on(12)}, {on(13)}", "Replan from": on(12)}).notes
    assert "The holidays on Sat 13 Jan, Sun 14 Jan replace nobody's training" in " ".join(notes)

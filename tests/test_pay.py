import pytest
from hypothesis import given
from hypothesis import strategies as st

from vlsched_xl.model.codes import Duty, parse_duty
from vlsched_xl.model.pay import SpecialDays, Tariff
from vlsched_xl.model.settings import Settings
from vlsched_xl.model.shifts import Scheme, Shift

NO_SCHEME = Scheme("", ())
duties = st.builds(Duty, *(st.integers(low, high).map(lambda q: q * 15) for low, high in ((0, 95), (8, 64), (0, 16))))


def line(text):
    return [{".": "OFF", "T": "TRG"}.get(code, code) for code in text.split()]


@pytest.mark.parametrize(
    ("day", "hour", "cost"),
    [
        (0, 4, 8.2),
        (0, 6, 8.0),
        (0, 12, 8.2),
        (0, 14, 8.4),
        (0, 22, 8.8),
        (5, 6, 8.8),
        (5, 22, 9.7),
        (6, 6, 10.0),
        (6, 22, 9.1),
    ],
)
def test_the_cost_table(day, hour, cost):
    assert Tariff(Settings(), 0).shift(day, Shift(hour * 60)) == pytest.approx(cost)


@pytest.mark.parametrize(
    ("daily", "weekly", "overtime"), [(480, 2400, 16), (None, 2400, 8), (None, None, 0), (660, 2400, 8)]
)
def test_overtime_is_daily_or_weekly_whichever_is_more(daily, weekly, overtime):
    tariff = Tariff(Settings(daily_overtime=daily, weekly_overtime=weekly), 0)
    assert tariff.line(line("0600-1800 " * 4 + ". " * 10), NO_SCHEME) == pytest.approx(48 + overtime / 2)


def test_overtime_on_a_holiday_is_priced_as_on_a_sunday():
    codes = line("0600+2" + " ." * 13)
    assert Tariff(Settings(), 0).line(codes, NO_SCHEME) == pytest.approx(8 + 2 * 1.5)
    assert Tariff(Settings(), 0, SpecialDays(days_off=[0])).line(codes, NO_SCHEME) == pytest.approx(8 + 2 * 1.65)


def test_a_premium_multiplies_part_time_pay():
    scheme = Scheme("", (Shift(600, 240, premium=0.25),))
    assert Tariff(Settings(), 0).line(line("1000-1400" + " ." * 13), scheme) == pytest.approx(5)


@given(duties)
def test_a_code_reads_back(duty):
    assert parse_duty(duty.code) == parse_duty(f" {duty.code.lower()} ") == duty


@given(st.lists(st.none() | duties, min_size=14, max_size=14), st.integers(0, 6))
def test_every_hour_is_paid_once_and_at_least_in_full(days, first_weekday):
    for paid in Tariff(Settings(), first_weekday).earnings([d.code if d else "OFF" for d in days], NO_SCHEME):
        duty = days[paid.spell.day]
        hours = (duty.length + duty.hold) / 60
        assert paid.regular + paid.night + paid.sunday + paid.overtime == pytest.approx(hours)
        assert hours - 1e-9 <= paid.cost <= 1.65 * hours + 1e-9


def test_hours_from_the_period_before_count_towards_a_shared_week():
    tariff = Tariff(Settings(), 3)
    codes = line("0600 0600 . . 0600 0600 0600")
    earned = tariff.earnings(codes, NO_SCHEME, week_so_far=line("0600-1400 0600 0600 0600"))
    assert [day.overtime for day in earned] == [0, 8, 0, 0, 0]

"""DataFrames in and out."""

from datetime import datetime, time

import numpy as np
import pandas as pd
import pytest

import vlsched_xl
from vlsched_xl.pipeline.sources import Opened, overrides_from
from vlsched_xl.workbook.read.frames import book_of

from .helpers import DAYS, START, Workbook, count_spare, on, pay_rows, requirements, small_need

QUICK = {"Start date": START, "Scheme": "Baseline", "Leave allowance": 0, "Sick allowance": 0}


def wide(need=small_need):
    heading, *rows = requirements(need)
    return pd.DataFrame(rows, columns=heading)


def long():
    return wide().melt("Time", var_name="Day", value_name="Guards")


def by_moment(zone=None):
    moments = pd.date_range(START, periods=7 * 24, freq="h", tz=zone)
    return pd.Series([small_need(at.weekday(), at.hour * 60) for at in moments], moments)


SHAPES = {
    "a column of times": wide,
    "an index of times": lambda: wide().set_index("Time"),
    "an index with no name": lambda: wide().set_index("Time").rename_axis(None),
    "an index of hours": lambda: wide()[DAYS].rename_axis("Hour"),
    "time objects": lambda: wide()[DAYS].set_axis([time(hour) for hour in range(24)]),
    "timedeltas": lambda: wide()[DAYS].set_axis(pd.timedelta_range("0h", periods=24, freq="h")),
    "turned": lambda: wide().set_index("Time").T,
    "floats": lambda: wide().set_index("Time").astype("float32"),
    "nullable integers": lambda: wide().set_index("Time").astype("Int64"),
    "long": long,
    "long, with rows left out": lambda: pd.concat([long(), long()], ignore_index=True).iloc[168:],
    "long, with two levels": lambda: long().set_index(["Day", "Time"]),
    "a pivot table": lambda: long().pivot_table(index="Time", columns="Day"),
    "a series": by_moment,
    "a series as a frame": lambda: by_moment().to_frame(),
    "moments in a time zone": lambda: by_moment("Asia/Tokyo").to_frame("Guards"),
    "a column of moments": lambda: by_moment().rename_axis("start").reset_index(name="minimum"),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_every_shape_of_frame_gives_the_same_minimums(shape):
    frame = SHAPES[shape]()
    untouched = frame.copy()
    demand = Opened(book_of(frame)).read({}, START).inputs.requirements
    assert demand.people == tuple(small_need(hour // 24 % 7, hour % 24 * 60) for hour in range(14 * 24))
    assert frame.equals(untouched)


def test_a_frame_is_compared():
    found = vlsched_xl.compare(wide(), settings={**QUICK, "Max start times": 3})
    assert found.read == "Read the DataFrame: 60-minute slots, 7 days, peak 4, 416 hours a week."
    # The differentials are those of the two who work every night and weekend.
    nights, saturday, sunday = 2 * 5 * 12 * 0.1, 2 * 24 * 0.1, 2 * 24 * 0.25
    assert found.schemes[0].billable_hours == pytest.approx(416 + nights + saturday + sunday)


def test_a_frame_builds_a_schedule_that_reads_back(tmp_path):
    built = vlsched_xl.build(wide(), tmp_path / "site.xlsx", settings=QUICK)
    duties, coverage = vlsched_xl.read(built.output)
    assert list(coverage.minimum) == [small_need(at.weekday(), at.hour * 60) for at in coverage.start]
    assert set(coverage.status) == {"covered"}
    assert duties.id.nunique() == built.guards
    assert not vlsched_xl.build(built.output).solved


@pytest.mark.slow
def test_a_frame_replaces_only_the_requirements_of_a_schedule(named):
    with Workbook(named) as book:
        book.cell(book.id_of("Guard 1"), 3).value = "SICK"
    sheets = Workbook(named).book.sheetnames
    one_by_day = wide(lambda day, minute: int(420 <= minute < 1140)).melt("Time", var_name="Day", value_name="Guards")
    built = vlsched_xl.build(one_by_day, named)
    after, coverage = Workbook(named), vlsched_xl.read(named).coverage
    assert built.backup.exists()
    assert "1 post, 1 scheme, 10 staff names" in built.read
    assert after.by_name()["Guard 1"][3] == "SICK"
    assert list(coverage.minimum) == [3 if 7 <= at.hour < 19 else 2 for at in coverage.start]
    assert not [name for name in after.book.sheetnames if name.startswith("Requirements ") and name not in sheets]


@pytest.mark.parametrize(
    ("value", "cause"),
    [(np.nan, "blank"), (pd.NA, "blank"), (-1, "negative"), ("many", "many"), (np.inf, "inf"), ("=1+1", "1+1")],
)
def test_a_bad_value_is_named_by_its_labels(tmp_path, value, cause):
    frame = wide().set_index("Time").astype(object)
    frame.loc["06:00", "Tue"] = value
    with pytest.raises(vlsched_xl.InputError) as refusal:
        vlsched_xl.build(frame, tmp_path / "site.xlsx")
    (problem,) = refusal.value.problems
    assert problem.where == 'the DataFrame, row "06:00", column "Tue"'
    assert cause in problem.cause
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("frame", "options", "message"),
    [
        (wide(), {}, "no name to give the schedule"),
        (wide(), {"output": "x.xlsx", "next_period": True}, "only a schedule has a next period"),
        (pd.DataFrame(), {"output": "x.xlsx"}, "it is empty"),
        (wide()[DAYS], {"output": "x.xlsx"}, "no table of times and days"),
        (wide().set_index("Time").set_axis(range(7), axis=1), {"output": "x.xlsx"}, "0 could be Monday or Sunday"),
        (long().assign(Day=sorted([*range(7)] * 24)), {"output": "x.xlsx"}, "0 could be Monday or Sunday"),
    ],
)
def test_a_frame_that_cannot_be_built_is_refused(tmp_path, monkeypatch, frame, options, message):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(vlsched_xl.InputError, match=message):
        vlsched_xl.build(frame, **options)


def test_minimums_of_other_dates_get_a_note():
    later = overrides_from({"Start date": on(7)}, None)
    notes = [Opened(book_of(by_moment())).read(overrides, START).notes for overrides in ({}, later)]
    assert ["taken to repeat" in "".join(said) for said in notes] == [False, True]


def test_anything_else_is_a_type_error():
    with pytest.raises(TypeError, match="a path or a pandas DataFrame, not list"):
        vlsched_xl.compare([[1, 2]])


def test_coverage_counts_what_was_typed(small):
    planned = Workbook(small).codes()
    with Workbook(small) as book:
        for guard in book.working(1, "1400"):
            book.cell(guard, 1).value = "SICK"
    coverage = vlsched_xl.read(small).coverage
    assert list(coverage.spare) == count_spare(Workbook(small).codes(), planned, small_need, 60)
    assert list(coverage.spare) == list(coverage.on_post - coverage.minimum)
    short = coverage[coverage.status == "short"]
    assert (short.start.min(), short.end.max()) == (datetime(2046, 1, 2, 14), datetime(2046, 1, 2, 22))
    assert set(short.date) == {pd.Timestamp(on(1))}


def test_duties_are_the_rows_of_the_pay_table(named):
    duties, rows = vlsched_xl.read(named).duties, pay_rows(named)
    as_text = [(one.name, f"{one.start:%F %H:%M}", f"{one.end:%F %H:%M}", one.code) for one in duties.itertuples()]
    assert as_text == [(row["name"], row["start"], row["end"], row["code"]) for row in rows]
    assert list(duties.pay) == [float(row["pay"]) for row in rows]
    assert list(duties.hours) == list((duties.end - duties.start) / pd.Timedelta(hours=1))
    assert set(duties.code[duties.kind == "training"]) == {"TRG"}


def test_the_duties_of_a_leaver_are_not_manned(named):
    with Workbook(named) as book:
        book.entry("Staff", "Guard 1")["Last day"].value = on(3)
    (duties, coverage), checked = vlsched_xl.read(named), vlsched_xl.check(named)
    assert duties.date[~duties.manned].min() > pd.Timestamp(on(3))
    assert (coverage.status == "open").sum() == checked.open_slots > 0
    assert (coverage.on_open_lines[coverage.status == "open"] > 0).all()


def test_an_input_cannot_be_read_as_a_schedule(small):
    with pytest.raises(vlsched_xl.InputError, match="not a built schedule"):
        vlsched_xl.read(small.with_name("site.xlsx"))

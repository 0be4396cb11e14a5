import csv
from datetime import datetime, time, timedelta

import pytest
from icalendar import Calendar

import vlsched_xl

from .helpers import Workbook, on


def events(path):
    return {event["uid"]: event for event in Calendar.from_ical(path.read_bytes()).walk("VEVENT")}


def test_calendars_keep_their_ids_and_follow_edits(small, tmp_path):
    book = Workbook(small)
    guard = book.working(2, "2200")[0]
    assert len(vlsched_xl.export(small, ics=tmp_path / "ics").files) == len(book.rows)
    first = events(tmp_path / "ics" / f"{guard}.ics")
    uid, night = next((uid, e) for uid, e in first.items() if e["dtstart"].dt.date() == on(2))
    assert (night["dtstart"].dt, night["dtend"].dt) == (
        datetime.combine(on(2), time(22)),
        datetime.combine(on(3), time(6)),
    )
    assert night["dtstart"].dt.tzinfo is None
    with book:
        book.cell(guard, 2).value = "SICK"
    vlsched_xl.export(small, ics=tmp_path / "ics")
    second = events(tmp_path / "ics" / f"{guard}.ics")
    assert (second.keys(), second[uid]["status"]) == (first.keys(), "CANCELLED")
    assert all(event["dtend"].dt - event["dtstart"].dt >= timedelta(hours=8) for event in second.values())


def test_the_pay_table_adds_up_to_the_weekly_cost(small, tmp_path):
    cost = vlsched_xl.build(small).weekly_cost_hours
    vlsched_xl.export(small, csv=tmp_path / "pay.csv")
    rows = list(csv.DictReader((tmp_path / "pay.csv").read_text("utf-8-sig").splitlines()))
    assert sum(float(row["pay"]) for row in rows) == pytest.approx(cost * 2 * 12.15, abs=1)
    night = next(row for row in rows if (row["date"], row["code"]) == (str(on(5)), "2200"))
    assert (night["night_hours"], night["sunday_hours"], float(night["pay"])) == (
        "2",
        "6",
        pytest.approx(9.7 * 12.15, abs=0.01),
    )


@pytest.mark.slow
def test_awkward_names_stay_harmless_text(small, tmp_path):
    names = ["=1+1", "../x", "@SUM(A1)", "-2", "<r>a&b</r>", "http://example.com", "CON"]
    with Workbook(small) as book:
        for name in names:
            book.add("Staff", [name])
        book.add("Posts", ["=2+2", "Daily", "06:00", "14:00", 1, "yes"])
    vlsched_xl.build(small, settings={"Site": '=HYPERLINK("x")&'})
    after = Workbook(small)
    cells = [cell for sheet in after.book for row in sheet.iter_rows() for cell in row]
    assert set(names) <= set(after.names().values())
    assert not [
        c for c in cells if c.data_type == "f" and any(word in c.value for word in ("=1+1", '2+2"', "HYPERLINK"))
    ]
    files = vlsched_xl.export(small, ics=tmp_path / "ics", csv=tmp_path / "pay.csv").files
    assert {file.resolve().parent for file in files[1:]} == {tmp_path / "ics"}
    exported = {row[1] for row in csv.reader(files[0].read_text("utf-8-sig").splitlines())}
    assert {"'=1+1", "'@SUM(A1)", "'-2", "../x"} <= exported


def test_an_export_replaces_only_an_earlier_export(small):
    with pytest.raises(vlsched_xl.InputError, match="will not be overwritten"):
        vlsched_xl.export(small, csv=small)

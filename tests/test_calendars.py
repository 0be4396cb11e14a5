"""After importing the newest file, a phone shows exactly its owner's duties."""

import shutil
from collections import defaultdict
from datetime import UTC, date, datetime, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from icalendar import Calendar

import vlsched_xl

from .helpers import DAY_SHIFT, NIGHT_SHIFT, ROOT, Workbook, minutes_of, on, twelves_input


def events(path):
    return Calendar.from_ical(path.read_bytes()).walk("VEVENT")


class Phones:
    """An import replaces an event of the same ID if it is newer, and deletes nothing."""

    def __init__(self):
        self.events = defaultdict(dict)

    def take(self, files):
        for file in files:
            phone = self.events[file.stem.partition("-")[2].replace("-", " ") or file.stem]
            for event in events(file):
                if event["uid"] not in phone or event["sequence"] > phone[event["uid"]]["sequence"]:
                    phone[event["uid"]] = event

    def shown(self):
        found = {
            who: sorted(
                (e["dtstart"].dt.date(), e["summary"].partition(":")[0])
                for e in phone.values()
                if e["status"] != "CANCELLED"
            )
            for who, phone in self.events.items()
        }
        return {who: duties for who, duties in found.items() if duties}


def on_the_tabs(path):
    book, found = Workbook(path), {}
    for guard, codes in book.codes().items():
        name = book.names()[guard]
        duties = [(day, code) for day, code in zip(book.dates, codes, strict=True) if code == "TRG" or minutes_of(code)]
        if duties:
            titles = [(day, "Training" if code == "TRG" else f"Shift {code}") for day, code in duties]
            found[guard if name in (None, "(open)") else name] = titles
    return found


def exported(path, folder):
    files = vlsched_xl.export(path, ics=folder).files
    assert set(folder.iterdir()) == set(files)
    return files


def trade(book, dice):
    book.trade(*dice.sample(sorted(book.by_name()), 2))


def call_in(book, dice):
    guard = dice.choice(sorted(book.rows))
    book.cell(guard, book.codes()[guard].index("OFF")).value = DAY_SHIFT


def day_off(book, dice):
    book.cell(dice.choice(sorted(book.rows)), dice.randrange(14)).value = dice.choice(["OFF", "SICK"])


def leaver(book, dice):
    book.delete("Staff", dice.choice([row[0] for row in book.book["Staff"].values if row[0]][1:]))


def smaller_post(book, _):
    book.entry("Posts", "Gate")["Guards"].value = 1


@pytest.mark.slow
@settings(max_examples=4)
@given(dice=st.randoms(use_true_random=True))
def test_phones_follow_any_changes(named_built, tmp_path_factory, dice):
    folder = tmp_path_factory.mktemp("phones")
    path, phones = folder / shutil.copy(named_built, folder), Phones()
    phones.take(exported(path, folder / "ics"))
    for change in dice.sample([trade, trade, call_in, day_off, leaver, smaller_post], 3):
        with Workbook(path) as book:
            change(book, dice)
        vlsched_xl.build(path)
        phones.take(exported(path, folder / "ics"))
        named = {who: duties for who, duties in phones.shown().items() if who.startswith("Guard")}
        assert named == {who: duties for who, duties in on_the_tabs(path).items() if who.startswith("Guard")}


@pytest.mark.slow
def test_a_withdrawn_call_in_is_cancelled(named, tmp_path):
    phones, day = Phones(), Workbook(named).codes()["G001"].index("OFF")
    for code in (DAY_SHIFT, "OFF"):
        with Workbook(named) as book:
            book.cell("G001", day).value = code
        phones.take(exported(named, tmp_path / "ics"))
        assert phones.shown() == on_the_tabs(named)


@pytest.mark.slow
def test_the_workbook_remembers_what_to_cancel_for_a_new_folder(named, tmp_path):
    before = {(file.stem, event["uid"]) for file in exported(named, tmp_path / "first") for event in events(file)}
    with Workbook(named) as book:
        book.entry("Posts", "Gate")["Guards"].value = 1
    vlsched_xl.build(named)
    vlsched_xl.build(named)
    after = {event["uid"] for file in exported(named, tmp_path / "second") for event in events(file)}
    assert {uid for _, uid in before} <= after


@pytest.mark.slow
@pytest.mark.parametrize("folder", ["released", "new"])
@pytest.mark.parametrize("rebuilt", [False, True])
def test_events_of_the_first_release_are_cancelled(tmp_path, folder, rebuilt):
    path, phones = shutil.copy(ROOT / "tests/fixtures/format-1-site/schedule.xlsx", tmp_path / "site.xlsx"), Phones()
    shutil.unpack_archive(ROOT / "tests/fixtures/format-1-site/calendars.zip", tmp_path / "released")
    phones.take((tmp_path / "released").iterdir())
    for event in (event for phone in phones.events.values() for event in phone.values()):
        event["sequence"] = 0  # older than this run, whatever the clock says
    with Workbook(path) as book:
        book.trade("Guard 2", "Guard 3")
    if rebuilt:
        vlsched_xl.build(path)
    phones.take(exported(path, tmp_path / folder))
    vlsched_xl.build(path)
    assert phones.shown() == on_the_tabs(path)


def test_the_next_period_cancels_nothing_of_this_one(named, tmp_path):
    exported(named, tmp_path / "ics")
    files = exported(vlsched_xl.build(named, next_period=True).output, tmp_path / "ics")
    assert {(e["status"], e["dtstart"].dt.date() >= on(14)) for f in files for e in events(f)} == {("CONFIRMED", True)}


def test_other_files_in_the_folder_are_left_alone(named, small, tmp_path):
    (tmp_path / "ics").mkdir()
    (tmp_path / "ics/party.ics").write_text("BEGIN:VCALENDAR\nEND:VCALENDAR\n")
    vlsched_xl.export(named, ics=tmp_path / "ics")
    before = {file: file.read_bytes() for file in (tmp_path / "ics").iterdir()}
    assert "another schedule" in " ".join(vlsched_xl.export(small, ics=tmp_path / "ics").notes)
    assert {file: file.read_bytes() for file in before} == before


@pytest.mark.slow
@pytest.mark.parametrize(("monday", "hours"), [(date(2046, 3, 19), 11), (date(2046, 10, 22), 13)])
def test_events_carry_the_time_zone(tmp_path, monday, hours):
    values = {"Start date": monday, "Time zone": "europe/berlin"}
    path = vlsched_xl.build(twelves_input(tmp_path / "in.xlsx", values)).output
    book = Workbook(path)
    file = next(f for f in exported(path, tmp_path / "ics") if f.name.startswith(book.working(5, NIGHT_SHIFT)[0]))
    night = next(event for event in events(file) if event["dtstart"].dt.date() == monday + timedelta(5))
    start, end = (night[key].dt for key in ("dtstart", "dtend"))
    assert (night["dtstart"].params["TZID"], start.hour, end.hour) == ("Europe/Berlin", 19, 7)
    assert end.astimezone(UTC) - start.astimezone(UTC) == timedelta(hours=hours)
    (zone,) = Calendar.from_ical(file.read_bytes()).walk("VTIMEZONE")
    noon = datetime.combine(monday + timedelta(8), datetime.min.time(), zone.to_tz(lookup_tzid=False))
    assert noon.utcoffset() == end.utcoffset()

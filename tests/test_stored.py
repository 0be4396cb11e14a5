"""Workbooks of every released format open whole. The fixtures were written by those releases: never regenerate one."""

import dataclasses
import hashlib
import json
import shutil

import pytest

import vlsched_xl
from vlsched_xl.model.settings import DECLARED
from vlsched_xl.pipeline.sources import open_file
from vlsched_xl.workbook.layout import FORMAT_VERSION
from vlsched_xl.workbook.stored.defaults import ORIGINAL_VALUES
from vlsched_xl.workbook.stored.schema import STORED_PLAN

from .engines import needs_libreoffice, resave
from .helpers import ROOT, Workbook, on, pay_rows

FIXTURES = sorted(path.name for path in (ROOT / "tests/fixtures").glob("format-*.xlsx"))


def fixture(tmp_path, name):
    return tmp_path / shutil.copy(ROOT / "tests/fixtures" / name, tmp_path)


def tabs(path):
    book = Workbook(path)
    changes = book.text("Changes") if "Changes" in book.book else None
    return list(book.codes().items()), book.names(), book.squads(), changes


def test_every_format_has_a_fixture():
    assert {f"format-{version}.xlsx" for version in range(1, FORMAT_VERSION + 1)} <= set(FIXTURES)


@pytest.mark.slow_after_the_first
@pytest.mark.parametrize("name", FIXTURES)
def test_a_released_workbook_opens_with_no_cell_moved_and_nothing_solved(tmp_path, name):
    path = fixture(tmp_path, name)
    before, checked = tabs(path), vlsched_xl.check(path)
    for _ in range(2):
        result = vlsched_xl.build(path)
        assert (result.solved, result.short_slots, tabs(path)) == (False, checked.short_slots, before)
    assert Workbook(path).book["_Plan"]["B1"].value == FORMAT_VERSION


@pytest.mark.slow
@pytest.mark.parametrize("name", [f"format-{version}.xlsx" for version in range(1, FORMAT_VERSION + 1)])
def test_notes_and_own_sheets_come_along(tmp_path, name):
    path = fixture(tmp_path, name)
    before = Workbook(path)
    vlsched_xl.build(path)
    after = Workbook(path)
    assert (after.cell("G001", 2).value, after.cell("G001", 2).comment.text) == ("SICK", "A note")
    assert after.text("Own sheet") == before.text("Own sheet")


@pytest.mark.slow
@pytest.mark.parametrize("name", ["format-1.xlsx", "format-2.xlsx"])
def test_a_later_change_of_defaults_moves_nothing(tmp_path, monkeypatch, name):
    path = fixture(tmp_path, name)
    with Workbook(path) as book:
        for setting in ("Min rest", "Night differential", "Squad size max"):
            book.set(setting, None)
    later = {"min_rest": "13", "night_extra": "30%", "squad_max": "3", "min_days_off": "3", "max_weekends": "1"}
    for key, default in later.items():
        monkeypatch.setitem(DECLARED, key, dataclasses.replace(DECLARED[key], default=default))
    before = tabs(path)
    for _ in range(2):
        assert (vlsched_xl.build(path).solved, tabs(path)) == (False, before)


def test_every_setting_has_an_original_value():
    assert sorted(ORIGINAL_VALUES) == sorted(setting.name for setting in DECLARED.values())


@pytest.mark.slow_after_the_first
@pytest.mark.parametrize("values", [{"Min rest": 11}, {"Max nights in a row": 5}, {"Walking time": 60}])
def test_a_real_change_to_a_format_1_workbook_is_solved(tmp_path, values):
    assert vlsched_xl.build(fixture(tmp_path, "format-1.xlsx"), settings=values).solved


@pytest.mark.slow
@pytest.mark.parametrize("saver", [pytest.param(resave, marks=needs_libreoffice), lambda path: None])
def test_format_1_gives_up_its_past_minimum_and_wages(tmp_path, saver):
    path = fixture(tmp_path, "format-1-under-way.xlsx")
    gap = [shortage for shortage in vlsched_xl.check(path).shortages if shortage.date == on(17)]
    with Workbook(path) as book:
        book.delete("Posts", "Dock")
        book.delete("Staff", "Guard 14")
        book.set("Replan from", on(22))
    saver(path)
    assert vlsched_xl.build(path).solved
    assert [shortage for shortage in vlsched_xl.check(path).shortages if shortage.date == on(17)] == gap != []
    assert {row["wage"] for row in pay_rows(path) if row["name"] == "Guard 14"} == {"24.00"}


def test_format_1_with_a_leavers_leave_and_its_history_by_person(tmp_path):
    path = fixture(tmp_path, "format-1-next.xlsx")
    assert any("Guard 2 is no longer on Staff" in note for note in vlsched_xl.build(path).notes)
    history = open_file(path).stored.schedule.history.days
    with Workbook(path) as book:
        tired = next(name for name in book.by_name() if history[name.lower()][-1].cell == "1900-0700")
        book.trade(tired, book.names()[book.working(0, "0700-1900")[0]])
    assert (tired, "rest") in {(problem.name, problem.rule) for problem in vlsched_xl.check(path).broken_rules}


@pytest.mark.slow
def test_a_plain_input_does_not_undo_a_newer_setting_in_its_old_schedule(tmp_path):
    schedule = fixture(tmp_path, "format-1.xlsx")
    with Workbook(schedule) as book:
        book.add("Settings", ["Period days", 28])
    plain = tmp_path / "input.xlsx"
    shutil.copy(schedule, plain)
    with Workbook(plain) as source:
        source.delete("Settings", "Period days")
        for name in set(source.book.sheetnames) - {"Requirements", "Posts", "Shifts", "Settings", "Staff", "Leave"}:
            del source.book[name]
    assert vlsched_xl.build(plain, schedule).days == 28


def test_the_plan_reads_back_and_its_keys_are_those_of_its_format(tmp_path):
    """If the digest changes, so has the schema: that takes a new format and a migration."""
    stored = open_file(fixture(tmp_path, "format-5.xlsx")).stored
    data = json.loads(json.dumps(STORED_PLAN.dump(stored)))
    assert STORED_PLAN.load(data) == dataclasses.replace(stored, format_version=FORMAT_VERSION)
    assert hashlib.sha256(json.dumps(data, sort_keys=True).encode()).hexdigest()[:12] == "b69a7a53743c"

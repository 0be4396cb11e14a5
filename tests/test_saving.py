"""No failure loses a file."""

import errno
import os
import subprocess
import sys

import pytest

import vlsched_xl
from vlsched_xl.workbook import saving
from vlsched_xl.workbook.layout import FORMAT_VERSION

from .helpers import ROOT, Workbook, write_book


def listing(path):
    return {file.name: file.read_bytes() for file in path.parent.iterdir()}


def test_every_replacement_leaves_a_dated_backup(small):
    original = small.read_bytes()
    first, second = vlsched_xl.build(small).backup, vlsched_xl.build(small).backup
    assert first != second
    assert first.read_bytes() == original


@pytest.mark.parametrize(
    ("function", "error", "message"),
    [
        ("fsync", OSError(errno.ENOSPC, "No space left on device"), "disk is full"),
        ("replace", PermissionError(errno.EACCES, "Access is denied"), "open in Excel"),
        ("fsync", KeyboardInterrupt(), None),
    ],
)
def test_a_failed_write_changes_nothing(small, monkeypatch, function, error, message):
    def fail(*_):
        raise error

    before = listing(small)
    monkeypatch.setattr(os, function, fail)
    monkeypatch.setattr(saving, "_PAUSES", (0, 0))
    with pytest.raises(vlsched_xl.InputError if message else KeyboardInterrupt, match=message):
        vlsched_xl.build(small)
    assert listing(small) == before


def held(monkeypatch, path, times):
    """As Windows refuses to replace a file that a virus scanner has open."""
    replace, refusals = os.replace, iter(range(times))

    def refusing(source, target):
        if target == path and next(refusals, None) is not None:
            raise PermissionError(errno.EACCES, "Access is denied")
        replace(source, target)

    monkeypatch.setattr(os, "replace", refusing)
    monkeypatch.setattr(saving, "_PAUSES", (0, 0, 0))


def test_a_file_that_is_held_for_a_moment_is_replaced(small, monkeypatch):
    before = listing(small)
    held(monkeypatch, small, times=3)
    backup = vlsched_xl.build(small).backup
    assert set(listing(small)) == {*before, backup.name}
    assert backup.read_bytes() == before[small.name] != small.read_bytes()


def test_tries_that_fail_leave_one_backup_between_them_and_no_draft(small, monkeypatch):
    before = listing(small)
    held(monkeypatch, small, times=8)
    for _ in range(2):
        with pytest.raises(vlsched_xl.InputError, match="open in Excel"):
            vlsched_xl.build(small)
    assert small.read_bytes() == before[small.name]
    backup = vlsched_xl.build(small).backup
    assert set(listing(small)) == {*before, backup.name}


def test_a_read_only_file_is_named_as_the_cause(small):
    small.chmod(0o444)
    before = listing(small)
    with pytest.raises(vlsched_xl.InputError, match="the file is read-only"):
        vlsched_xl.build(small)
    assert listing(small) == before


@pytest.mark.slow
def test_a_kill_in_mid_write_leaves_the_old_file_whole(small):
    original = small.read_bytes()
    program = "import os, sys, vlsched_xl; os.fsync = lambda _: os._exit(9); vlsched_xl.build(sys.argv[1])"
    assert subprocess.run([sys.executable, "-c", program, small], cwd=ROOT).returncode == 9
    assert small.read_bytes() == original
    vlsched_xl.build(small)
    assert not list(small.parent.glob("*.tmp"))


@pytest.mark.parametrize("lock", ["~$site-schedule.xlsx", ".~lock.site-schedule.xlsx#"])
def test_an_open_workbook_is_left_alone(small, lock):
    small.with_name(lock).touch()
    with pytest.raises(vlsched_xl.FileOpenError, match="Close it, then retry"):
        vlsched_xl.build(small)
    assert "counts only once it is saved" in vlsched_xl.check(small).cautions[0]


def test_nothing_changes_before_the_step_of_saving(small):
    before = listing(small)

    def stop(step):
        if step.startswith("Saving"):
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        vlsched_xl.build(small, progress=stop)
    with pytest.raises(KeyboardInterrupt):
        vlsched_xl.export(small, csv=small.with_suffix(".csv"), progress=stop)
    assert listing(small) == before


def test_a_save_during_the_build_is_not_overwritten(small):
    def edit(step):
        if step.startswith("Writing"):
            with Workbook(small) as book:
                book.cell("G001", 0).value = "SICK"

    with pytest.raises(vlsched_xl.InputError, match="saved again"):
        vlsched_xl.build(small, progress=edit)
    assert Workbook(small).cell("G001", 0).value == "SICK"


def test_unrelated_files_inputs_and_newer_formats_are_never_overwritten(small):
    source, other = small.with_name("site.xlsx"), write_book(small.with_name("budget.xlsx"), {"Budget": [[1]]})
    with Workbook(small) as book:
        book.book["_Plan"]["B1"] = FORMAT_VERSION + 1
    before = listing(small)
    attempts = [
        (source, other, "not be overwritten"),
        (source, source, "own input"),
        (source, None, "newer"),
        (small, None, "newer"),
    ]
    for path, output, message in attempts:
        with pytest.raises(vlsched_xl.InputError, match=message):
            vlsched_xl.build(path, output)
    with pytest.raises(vlsched_xl.InputError, match="exists"):
        vlsched_xl.new(source)
    assert listing(small) == before


def test_a_damaged_plan_points_to_the_backup(small):
    with Workbook(small) as book:
        book.book["_Plan"]["A2"] = ":AAAA"
    with pytest.raises(vlsched_xl.InputError, match="backup"):
        vlsched_xl.build(small)

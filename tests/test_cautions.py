"""An "all covered" says when something that was typed may be missing from it."""

import os

import pytest

import vlsched_xl

from .helpers import NIGHT_SHIFT, Workbook


def saved_after(path, other):
    os.utime(path, ns=(0, other.stat().st_mtime_ns + 1_000_000_000))


@pytest.mark.slow
def test_an_input_that_is_open_or_newer_than_its_schedule(small):
    source = small.with_name("site.xlsx")
    source.with_name("~$site.xlsx").touch()
    built = vlsched_xl.build(source)
    (caution,) = built.cautions
    assert caution.startswith("site.xlsx is open")
    assert caution in built.notes
    assert vlsched_xl.check(small).cautions == ()
    saved_after(source, small)
    assert vlsched_xl.check(small).cautions[0].startswith("site.xlsx was saved after this schedule")


def test_sickness_on_the_last_night_of_the_period_before(named):
    following = vlsched_xl.build(named, next_period=True).output
    assert vlsched_xl.check(following).cautions == ()
    with Workbook(named) as book:
        sick = [book.names()[guard] for guard in book.working(13, NIGHT_SHIFT)]
        for name in sick:
            book.cell(book.id_of(name), 13).value = "SICK"
    saved_after(named, following)
    assert vlsched_xl.check(following).cautions[0].startswith(f"{named.name} was saved after this period")

    vlsched_xl.build(named, next_period=True)
    checked = vlsched_xl.check(following)
    assert checked.short_slots
    assert not {proposal.name for proposal in checked.cover} & set(sick)
    assert "is short or open" in "".join(vlsched_xl.export(following, csv=named.with_name("pay.csv")).notes)

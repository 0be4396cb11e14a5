"""Whatever is written can be read again. The limits are lowered here, so that small files reach them."""

import io
import zipfile

import pytest

import vlsched_xl
from vlsched_xl.workbook.read import limits
from vlsched_xl.workbook.read.package import slimmed

from .engines import needs_libreoffice, resave
from .helpers import Workbook, small_input

MEASURES = limits.Limits._fields


def least_limit(data, measure):
    """Under which a workbook is read."""
    low, high = 0, getattr(limits.TO_READ, measure)
    while high - low > max(1, high // 100):
        middle = (low + high) // 2
        try:
            slimmed("", zipfile.ZipFile(io.BytesIO(data)), limits.TO_READ._replace(**{measure: middle}))
            high = middle
        except vlsched_xl.InputError:
            low = middle
    return high


@pytest.mark.slow_after_the_first
@pytest.mark.parametrize("measure", MEASURES)
def test_a_build_that_could_not_be_read_again_writes_nothing(small, monkeypatch, measure):
    before = {file: file.read_bytes() for file in small.parent.iterdir()}
    lower = limits.TO_WRITE._replace(**{measure: least_limit(before[small], measure) * 9 // 10})
    monkeypatch.setattr(limits, "TO_WRITE", lower)
    with pytest.raises(vlsched_xl.InputError, match=r"nothing was written.*too large.*Lower Period days"):
        vlsched_xl.build(small)
    assert {file: file.read_bytes() for file in small.parent.iterdir()} == before


def test_nor_does_new(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "TO_WRITE", limits.TO_WRITE._replace(cells=10))
    with pytest.raises(vlsched_xl.InputError, match="nothing was written"):
        vlsched_xl.new(tmp_path / "in.xlsx")
    assert not list(tmp_path.iterdir())


def test_our_live_cells_do_not_count(small):
    book = Workbook(small).book
    cells = sum(cell.value is not None for sheet in book if sheet.title != "_Calc" for row in sheet for cell in row)
    assert least_limit(small.read_bytes(), "cells") < cells


@pytest.mark.slow
def test_too_many_cells_of_their_own_are_still_refused(tmp_path):
    path = small_input(tmp_path / "in.xlsx", Notes=[[1] * 400] * (limits.MOST_CELLS // 400))
    with pytest.raises(vlsched_xl.InputError, match="the file is too large: it has over 400,000 cells"):
        vlsched_xl.compare(path)


@needs_libreoffice
def test_there_is_room_for_what_libreoffice_adds(zone1):
    vlsched_xl.build(zone1, settings={"Period days": 56})
    written = zone1.read_bytes()
    resave(zone1)
    for measure, to_read, to_write in zip(MEASURES, limits.TO_READ, limits.TO_WRITE, strict=True):
        assert least_limit(zone1.read_bytes(), measure) / least_limit(written, measure) <= to_read / to_write, measure

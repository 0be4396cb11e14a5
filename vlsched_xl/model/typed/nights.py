"""Rewrite the cells of nights that a roster splits at midnight, so that each stands on the day that it starts."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date

from .cells import AND, CellReader, Said, ends_a_night, with_whole_nights

Cells = Mapping[date, str]


def joins_nights(cells: Cells, reader: CellReader) -> bool:
    """Whether any of a line's nights is split."""
    days = _read(cells, reader)
    return with_whole_nights(days) != days


def with_nights_joined(cells: Cells, reader: CellReader, first: date) -> dict[date, str]:
    """What is worked from midnight on the `first` date began before the roster, and is left out."""
    days = _read(cells, reader)
    whole = with_whole_nights(days)
    if first in whole and ends_a_night(whole[first]):
        whole[first] = replace(whole[first], spells=whole[first].spells[1:])
    rewritten = {on: _spelt(said) for on, said in whole.items() if said != days[on]}
    return {on: typed for on, typed in {**cells, **rewritten}.items() if typed}


def _read(cells: Cells, reader: CellReader) -> dict[date, Said]:
    return {on: reader.read(typed) for on, typed in cells.items()}


def _spelt(said: Said) -> str:
    return AND.join([*(spell.spelt for spell in said.spells), *said.unknown])

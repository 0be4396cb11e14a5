"""Recognise a sheet with the days along one edge, and people or duties along the other."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from ....model.spelling.values import name_key
from ...sheet import Sheet
from .. import vocabulary as v
from ..contents import is_words, mostly
from .axes import Certainty, axes_of
from .blocks import Block, blocks_of
from .labels import Labels, labels_of
from .view import View
from .words import heads_names, is_aside, is_duty, is_small_number

_NEARLY_ALL = 0.9


class Labelled(NamedTuple):
    block: Block
    labels: Labels


@dataclass(frozen=True)
class Grid:
    view: View
    blocks: Sequence[Labelled]

    @property
    def certainty(self) -> Certainty:
        """That of its surest block."""
        return max(block.axis.certainty for block, _ in self.blocks)

    @property
    def numbers_the_lines(self) -> bool:
        """Whether its days may only be the numbers under a heading such as No."""
        block = self.blocks[0].block
        before = self.view.along(block.axis.row, range(min(block.marks)))
        words = v.heading_words(before[-1]) if before and not heads_names(before[-1]) else frozenset()
        return self.certainty == Certainty.BARE_NUMBERS and bool(words) and words <= v.NUMBER | v.ID

    @property
    def size(self) -> int:
        """The cells in rows that are labelled with words."""
        return sum(
            len(block.entries(row))
            for block, labels in self.blocks
            for row in block.rows
            if is_words(labels.of(block, row) or None) and not is_aside(labels.of(block, row))
        )

    @property
    def with_duties(self) -> set[str]:
        """The keys of the labels whose rows have anything among the days."""
        rows = ((block, labels, row) for block, labels in self.blocks for row in block.rows)
        return {name_key(labels.of(block, row)) for block, labels, row in rows if block.entries(row)} - {""}

    @property
    def is_in_numbers(self) -> bool:
        """As a sheet of hours is, beside the roster that they are counted from."""
        cells = [value for block, _ in self.blocks for value in block.entries_of(block.rows)]
        return sum(map(is_small_number, cells)) >= _NEARLY_ALL * len(cells)


def grid_on(sheet: Sheet) -> Grid | None:
    """With the days across or down, whichever is surer, or else holds more."""
    grids = []
    for view in (View(sheet), View(sheet, is_turned=True)):
        if blocks := list(_labelled_blocks(view)):
            grids.append(Grid(view, _read_alike(blocks)))
    grid = max(grids, key=lambda grid: (grid.certainty, not grid.numbers_the_lines, grid.size), default=None)
    return None if grid and len(grids) == 1 and _crosses_the_real_days(grid) else grid


def _crosses_the_real_days(grid: Grid) -> bool:
    """Where the lines have no names, the hours or totals of one day may pass for days that run the other way."""
    if grid.certainty != Certainty.BARE_NUMBERS:
        return False
    block, labels = max(grid.blocks, key=lambda labelled: len(labelled.block.marks))
    across = axes_of(View(grid.view.sheet, not grid.view.is_turned))
    return any(
        axis.row <= labels.columns[0] and block.axis.row in axis.marks
        for axis in across
        if axis.certainty > grid.certainty
    )


def _labelled_blocks(view: View) -> Iterator[Labelled]:
    if axes := axes_of(view):
        for block in blocks_of(view, axes):
            if (labels := labels_of(block)) and not _counts(block, labels):
                yield Labelled(block, labels)


def _read_alike(blocks: Sequence[Labelled]) -> list[Labelled]:
    """A block may be too small to judge, or have a legend among its rows. With the others' cells, it is as they are."""
    cells = [[value for value in block.entries_of(block.rows) if not is_small_number(value)] for block, _ in blocks]
    weights = Counter[tuple[tuple[int, ...], bool]]()
    for (_, labels), own in zip(blocks, cells, strict=True):
        weights[_way(labels)] += len(own)
    ((usual, _),) = weights.most_common(1)
    model = next(labelled for labelled in blocks if _way(labelled.labels) == usual)
    theirs = {value for (_, labels), own in zip(blocks, cells, strict=True) if _way(labels) == usual for value in own}
    found = []
    for (block, labels), own in zip(blocks, cells, strict=True):
        if _way(labels) != usual and mostly(own, theirs.__contains__):
            filled = [sum(bool(way.of(block, row)) for row in block.rows) for way in (labels, model.labels)]
            has_their_columns = block.beside == model.block.beside and filled[1] > filled[0]
            labels = model.labels if has_their_columns else replace(labels, are_duties=model.labels.are_duties)
        found.append(Labelled(block, labels))
    return found


def _way(labels: Labels) -> tuple[tuple[int, ...], bool]:
    return tuple(labels.columns), labels.are_duties


def _counts(block: Block, labels: Labels) -> bool:
    """Whether it is a table of how many, and not of who."""
    cells = block.entries_of([row for row in block.rows if labels.of(block, row)]) or block.entries_of(block.rows)
    names = [label for row in block.rows if (label := labels.of(block, row))]
    return not cells or (mostly(cells, is_small_number) and all(is_duty(name) or is_aside(name) for name in names))

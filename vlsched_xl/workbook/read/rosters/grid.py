"""Recognise a sheet with the days along one edge, and people or duties along the other."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ....model.spelling.values import name_key
from ...sheet import Sheet
from ..contents import is_words, mostly
from .axes import Certainty, axes_of
from .blocks import Block, blocks_of
from .labels import Labels, labels_of
from .view import View
from .words import is_aside, is_duty, is_small_number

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
            grids.append(Grid(view, blocks))
    return max(grids, key=lambda grid: (grid.certainty, grid.size), default=None)


def _labelled_blocks(view: View) -> Iterator[Labelled]:
    if axes := axes_of(view):
        for block in blocks_of(view, axes):
            if (labels := labels_of(block)) and not _counts(block, labels):
                yield Labelled(block, labels)


def _counts(block: Block, labels: Labels) -> bool:
    """Whether it is a table of how many, and not of who."""
    cells = block.entries_of(block.rows)
    names = [label for row in block.rows if (label := labels.of(block, row))]
    return not cells or (mostly(cells, is_small_number) and all(is_duty(name) or is_aside(name) for name in names))

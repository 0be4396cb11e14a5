"""A block whose rows are duties, with names in the cells."""

from collections.abc import Mapping, Sequence
from datetime import date
from itertools import pairwise

from ....model.spelling.duties import has_times, times_in
from ....model.typed.cells import AND
from ..lists.roster import cell_text
from .blocks import Block
from .found import Found, NameColumn, Typed
from .lines import Line
from .names import NameReader
from .pieces import Piece, joined
from .words import is_duty, is_lone_time, tells_times


def read_duties(
    block: Block, lines: Sequence[Line], dates: Mapping[int, date], reader: NameReader, found: Found
) -> None:
    """`dates` are by column."""
    view = block.view
    names: list[Typed] = []
    for line in lines:
        duty = _as_one_entry(_duty(block, line))
        found.labels.update(view.position(min(line.rows), column) for column in block.beside)
        for row in line.rows:
            entries = {column: value for column, value in block.entries(row).items() if column in dates}
            for column, value in entries.items():
                for named in reader.names(value):
                    found.assign(named.name, dates[column], Typed(named.duty(duty), view.where(row, column)))
                    names.append(Typed(named.name, view.where(row, column)))
    found.name_columns.append(NameColumn(names, is_of_a_list=True))


def _as_one_entry(duty: str) -> str:
    """In a label such as `9-15 / 15-21`, each pair of times is someone else's, so it is asked about."""
    found = times_in(duty)
    has_a_handover = found and any(one.end == other.start for one, other in pairwise(found.times))
    return duty.replace(AND, "/") + ("?" if has_a_handover else "")


def _duty(block: Block, line: Line) -> str:
    """Its label. Times beside that explain it; and a post goes by the shift that it stands under."""
    beside = block.values_beside(min(line.rows))
    others = [value for value in beside if cell_text(value) != line.label]
    times = joined([Piece(value) for value in beside if tells_times(value)])
    if is_lone_time(line.label) and has_times(times):
        return times
    if has_times(times) and not has_times(line.label):
        return f"{line.label} {times}"
    shifts = [cell_text(value) for value in [*others, line.team] if is_duty(value)]
    return line.label if is_duty(line.label) or not shifts else shifts[0]

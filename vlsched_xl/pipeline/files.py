"""What a build reads, what it carries over, and where it writes."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from ..model.edits.changes import OFF_THE_ROSTER, ChangeRow
from ..model.edits.settle import Settled
from ..model.inputs import Inputs
from ..model.row import Row
from ..model.schedule import Schedule
from ..model.spelling.values import name_key, text
from ..workbook import saving
from ..workbook.layout import Extras
from ..workbook.read.inputs import Reading
from ..workbook.stored.plan import Entries, StoredPlan
from .sources import Opened


@dataclass(frozen=True, kw_only=True)
class BuildFiles:
    # None for minimums that were handed over in memory.
    source: Path | None
    output: Path
    stamp: saving.Stamp
    reading: Reading
    # Where the roster and the edits come from; a plain input where there are none.
    prior: Opened
    settled: Settled | None
    base: Mapping[str, Entries]
    # True where `prior` is the period before, which keeps its own edits in its own file.
    moves_on: bool = False
    # The plan of the output, where what was typed in that file is carried over.
    rebuilt: StoredPlan | None = None
    # With --next: that period, as it was worked.
    period_before: Schedule | None = None
    # On the file that was named.
    cautions: tuple[str, ...] = ()
    lost_from_source: list[str] = field(default_factory=list)
    lost_from_output: list[str] = field(default_factory=list)

    @property
    def inputs(self) -> Inputs:
        return self.reading.inputs

    @property
    def notes(self) -> list[str]:
        return [*self.reading.notes, *(self.settled.notes if self.settled else ())]

    def _rows_given_up(self, schedule: Schedule) -> list[Row]:
        """The tabs' rows that are gone, or whose ID a build has passed on to someone else."""
        keys = {row.id: row.key for row in schedule.rows}
        return [
            row
            for row in (self.prior.typed.rows if self.prior.typed else ())
            if row.id not in keys or (row.name and keys[row.id] != name_key(schedule.people.current_name(row.name)))
        ]

    def extras_for(self, schedule: Schedule) -> Extras:
        """What the user added to our sheets, as far as it still has a place."""
        gone = {row.id for row in self._rows_given_up(schedule)}
        extras = self.prior.extras
        return replace(extras, guards={row_id: own for row_id, own in extras.guards.items() if row_id not in gone})

    def stranded(self, schedule: Schedule) -> Iterator[ChangeRow]:
        """Notes and added cells whose guard is no longer in the schedule."""
        for row in self._rows_given_up(schedule):
            own = self.prior.extras.guards.get(row.id)
            if not own:
                continue
            for place, note in own.notes.items():
                yield ChangeRow(row.who, row.squad, when=f"note on {place}", was=note, now=OFF_THE_ROSTER)
            for (heading, _), cell in own.cells.items():
                typed = f"{cell.formula or text(cell.value)} {cell.note}".strip()
                yield ChangeRow(row.who, row.squad, when=heading, was=typed, now=OFF_THE_ROSTER)

    def losses(self, backup: Path | None) -> Iterator[str]:
        """What could not be carried over, and where it still is."""
        for lost, file in ((self.lost_from_source, self.source), (self.lost_from_output, backup)):
            if lost:
                yield f"Could not be carried over: {'; '.join(lost)}. You will find it in {file}."

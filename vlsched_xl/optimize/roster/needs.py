"""What groups of cells must hold between them, read off the relaxation's optimum.

Stating demand as "these cells together need so many people" leaves out splits and hold-overs. Such
rows can be rounded to whole squads, which makes the squad-counting program nearly integral.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from ...model.clock import DAY, HOUR
from .brief import Cell, Route
from .staffing import Staffing

Rows = dict[frozenset[Cell], float]


@dataclass(frozen=True)
class Needs:
    # Enough to cover the target with the relaxation's splits and hold-overs.
    wanted: Rows
    # Too few for any split and any hold-over below this.
    essential: Rows

    def beyond(self, squads: Iterable[tuple[Route, float]], largest: int) -> "Needs":
        """What is left for others to supply, beside squads with these routes and sizes."""
        people: dict[Cell, float] = defaultdict(float)
        most: dict[Cell, float] = defaultdict(float)
        for route, size in squads:
            for cell in enumerate(route):
                people[cell] += size
                most[cell] += largest

        def rest(rows: Rows, supplied: dict[Cell, float]) -> Rows:
            return _strongest({cells: need - sum(supplied[cell] for cell in cells) for cells, need in rows.items()})

        return Needs(rest(self.wanted, people), rest(self.essential, most))


def needs_of(staffing: Staffing) -> Needs:
    brief, values = staffing.brief, staffing.program.values
    size = len(brief.target.people)
    people: dict[Cell, float] = defaultdict(float)
    present = [0.0] * size
    serving: list[set[Cell]] = [set() for _ in range(size)]
    in_reach: list[set[Cell]] = [set() for _ in range(size)]
    for (cell, shift, hold), column in staffing.work.items():
        count = float(values[column])
        people[cell] += count
        for slot in brief.target.slots(cell[0] * DAY + shift.start, cell[0] * DAY + shift.end + hold * HOUR):
            present[slot % size] += count
            in_reach[slot % size].add(cell)
            if not hold or count > 1e-6:
                serving[slot % size].add(cell)
    wanted: Rows = defaultdict(float)
    essential: Rows = defaultdict(float)
    floor = brief.minimum if brief.force else brief.target
    for slot, need in enumerate(brief.target.people):
        if need and serving[slot]:
            cells, slack = frozenset(serving[slot]), max(0.0, present[slot] - need)
            wanted[cells] = max(wanted[cells], sum(people[cell] for cell in sorted(cells)) - slack)
            cells = frozenset(in_reach[slot])
            essential[cells] = max(essential[cells], min(floor.people[slot], present[slot]))
    return Needs(_strongest(wanted), _strongest(essential))


def _strongest(rows: Rows) -> Rows:
    return {
        cells: round(need, 4)
        for cells, need in rows.items()
        if need > 1e-4 and not any(fewer < cells and other >= need - 1e-6 for fewer, other in rows.items())
    }

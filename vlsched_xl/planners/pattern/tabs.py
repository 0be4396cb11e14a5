"""The tabs of a ring in which everyone has their own week."""

from collections import Counter
from collections.abc import Iterable, Sequence

from ...model.person import Person
from ...model.roster import Line, squad_name, squad_order

_PEOPLE_ON_A_TAB = 8


def grouping_tabs(lines: Iterable[Line], people: Sequence[Person], more: int) -> list[str]:
    """For so many more lines. People get the tab that Staff names."""
    before = Counter(line.squad for line in lines)
    added = Counter(person.squad for person in people if person.squad)
    sizes = before + added
    wanted = 1 if before else max(1, more // _PEOPLE_ON_A_TAB)
    unused = [name for name in map(squad_name, range(wanted)) if name not in sizes]
    tabs = [*sizes, *unused[: max(0, wanted - len(sizes))]]
    for _ in range(more - added.total()):
        smallest = min(tabs, key=sizes.__getitem__)
        sizes[smallest] += 1
        added[smallest] += 1
    return sorted(added.elements(), key=squad_order)

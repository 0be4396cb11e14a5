"""The tabs and IDs of a rotation's new lines."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from ...model.person import Person
from ...model.roster import Line, squad_name, squad_order

_PEOPLE_ON_A_TAB = 8


def grouping_tabs(lines: Iterable[Line], people: Sequence[Person], more: int) -> list[str]:
    """For so many more lines of a ring in which each has their own week. People get the tab that Staff names."""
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


def handed_on(tabs: Sequence[str], *on_offer: Mapping[str, str]) -> list[str]:
    """An old ID for a line on each of these tabs, or none. Each offer has IDs with the tabs that suit them best."""
    found = [""] * len(tabs)
    for left in map(dict, on_offer):
        for must_suit in (True, False):
            for place, tab in enumerate(tabs):
                fitting = (line_id for line_id, suits in left.items() if suits == tab or not must_suit)
                if not found[place] and (line_id := next(fitting, "")):
                    found[place] = line_id
                    del left[line_id]
    return found

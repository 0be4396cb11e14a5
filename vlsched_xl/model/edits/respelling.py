"""Tell a corrected name from another person, so that a correction costs nobody their days."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from difflib import SequenceMatcher

from ..person import People, Person
from ..row import Row
from ..schedule import Schedule
from ..spelling.values import folded, name_key

# Jon and John are 0.86 alike; Ann and Dan, 0.67.
_LEAST_LIKENESS = 0.7


def is_respelling(one: str, other: str) -> bool:
    """A slip mended, the words put in another order, or a word added. Guard 3 is not Guard 4, nor A B."""
    if _numbers(one) != _numbers(other):
        return False
    fewer, more = sorted((_words(one), _words(other)), key=len)
    if "".join(fewer) == "".join(more):
        return True
    unmatched = list(more)
    for word in fewer:
        nearest = max(unmatched, key=lambda candidate: _likeness(word, candidate))
        if _likeness(word, nearest) < _LEAST_LIKENESS:
            return False
        unmatched.remove(nearest)
    return bool(fewer)


def _numbers(name: str) -> list[str]:
    return [digits.lstrip("0") for digits in re.findall(r"\d+", name)]


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W\d_]+", folded(name))


def _likeness(one: str, other: str) -> float:
    return SequenceMatcher(None, one, other).ratio()


def respellings(issued: Schedule, typed: Schedule, staff: Sequence[Person]) -> dict[str, str]:
    """The new name by the key of the old, where one has gone from the tabs or Staff and one like it has come."""
    before = issued.people
    listed = {person.key: person for person in staff}

    def one_person(old: str, new: str) -> bool:
        keys = {name_key(old), name_key(new)}
        if keys <= listed.keys() or keys <= before.staff_keys:
            return False
        # "Agency for Guard 3" on a tab must not inherit a licence, so only Staff corrects such a name.
        if name_key(new) not in listed and listed.get(name_key(old), before.named(old)).licences:
            return False
        # A First day of their own marks a joiner.
        first_day = listed.get(name_key(new), Person(new)).service.first
        return first_day in (None, before.named(old).service.first) and is_respelling(old, new)

    found: dict[str, str] = {}
    for then, now in ((before.staff, staff), (issued.rows, typed.rows)):
        gone, come = _names_only_in(then, now), _names_only_in(now, then)
        for old in gone:
            candidates = [new for new in come if one_person(old, new)]
            if len(candidates) == 1:
                found[name_key(old)] = candidates[0]
                come.remove(candidates[0])
    return found


def _names_only_in(these: Iterable[Person | Row], those: Iterable[Person | Row]) -> list[str]:
    keys = {other.key for other in those}
    return [one.name for one in these if one.name and one.key not in keys]


def with_current_names(staff: Sequence[Person], respelt: Mapping[str, str]) -> list[Person]:
    """Staff may still have an earlier spelling. Where it has both, they are two people."""
    keys = {person.key for person in staff}
    found = []
    for person in staff:
        current = respelt.get(person.key)
        if current and name_key(current) not in keys:
            found.append(replace(person, name=current))
        else:
            found.append(person)
    return found


def respelt(schedule: Schedule, new_names: Mapping[str, str]) -> Schedule:
    """The schedule with these names corrected wherever they stand."""
    if not new_names:
        return schedule

    def corrected(people: Iterable[Person]) -> tuple[Person, ...]:
        return tuple(replace(person, name=new_names.get(person.key, person.name)) for person in people)

    people = schedule.people
    spellings = {old: new_names.get(name_key(name), name) for old, name in people.respelt.items()} | dict(new_names)
    return replace(
        schedule,
        rows=tuple(replace(row, name=new_names.get(row.key, row.name)) for row in schedule.rows),
        people=People(
            staff=corrected(people.staff),
            others=corrected(people.others),
            respelt={old: name for old, name in spellings.items() if old != name_key(name)},
        ),
        history=schedule.history.rekeyed({old: name_key(name) for old, name in new_names.items()}),
    )

"""Staff and Leave together: each row of leave must be somebody's."""

import re
from collections.abc import Sequence
from dataclasses import replace

from ....model.errors import did_you_mean
from ....model.period import Period
from ....model.person import Leave
from ....model.schedule import Schedule
from ....model.spelling import name_key, quoted
from ..table import Table
from .leave import read_leave
from .shared import has_name_parts, same_words
from .skills import SkillsReader
from .staff import StaffList, read_staff
from .terms import TermsReader


def read_people(
    staff: Table,
    leave: Table,
    period: Period,
    prior: Schedule | None,
    terms: TermsReader | None,
    skills: SkillsReader,
    on_the_roster: Sequence[str],
) -> tuple[StaffList, tuple[Leave, ...]]:
    """Leave may name someone who has left, if it is over or if the schedule remembers them."""
    booked = read_leave(leave, since=period.start)
    in_parts = has_name_parts(staff) or has_name_parts(leave)
    away = {entry.person for entry in booked if entry.last >= period.start and entry.first <= period.last}
    listed = read_staff(staff, period, terms, skills, has_leave=lambda name: bool(same_words(name, away, in_parts)))

    on_staff = [person.name for person in listed.people] + listed.left_out
    on_staff = list(dict.fromkeys([*on_staff, *on_the_roster]))
    names = list(on_staff)
    known = set(map(name_key, names))
    if prior:
        names += [name for row in prior.rows for name in (row.name, row.id) if name]
        known |= {*map(name_key, names), *prior.people.by_key, *prior.people.respelt}
    found = []
    for entry in booked:
        key = name_key(entry.person)
        if key not in known and not re.fullmatch(r"g\d{3,}", key) and entry.last >= period.start:
            matches = same_words(entry.person, on_staff, in_parts)
            if len(matches) == 1:
                words = "Names on Leave were matched to Staff by their words"
                leave.log.gather(words, f"{quoted(entry.person)} is {matches[0]}")
                entry = replace(entry, person=matches[0])
            elif matches:
                cause = f"{quoted(entry.person)} could be {' or '.join(matches[:3])}"
                leave.log.fault(entry.where, cause, "Type the whole name.")
            else:
                remedy = f"{did_you_mean(entry.person, names)}Use a name from Staff or a squad tab, or a guard's ID."
                leave.log.fault(entry.where, f"nobody is called {quoted(entry.person)}", remedy)
        found.append(entry)
    return listed, tuple(found)

"""Staff and Leave together: each row of leave must be somebody's."""

from collections.abc import Sequence
from dataclasses import replace

from ....model.errors import did_you_mean
from ....model.period import Period
from ....model.person import Leave
from ....model.schedule import Schedule
from ....model.spelling.values import name_key
from ....model.spelling.wording import quoted
from ..log import Log
from ..table import Table
from .leave import read_leave
from .names import has_name_parts, is_a_guards_id, same_words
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

    on_staff = list(dict.fromkeys([*(person.name for person in listed.people), *listed.left_out, *on_the_roster]))
    names = _Names(on_staff, prior, in_parts, leave.log)
    return listed, tuple(names.matched(entry) if entry.last >= period.start else entry for entry in booked)


class _Names:
    def __init__(self, on_staff: list[str], prior: Schedule | None, in_parts: bool, log: Log) -> None:
        self.on_staff = on_staff
        self.in_parts = in_parts
        self.log = log
        on_tabs = [name for row in prior.rows for name in (row.name, row.id) if name] if prior else []
        self.offered = [*on_staff, *on_tabs]
        self.known = set(map(name_key, self.offered))
        if prior:
            self.known |= {*prior.people.by_key, *prior.people.respelt}

    def matched(self, leave: Leave) -> Leave:
        """With the name as Staff has it. One that is nobody's is a fault."""
        if name_key(leave.person) in self.known or is_a_guards_id(leave.person):
            return leave
        typed, matches = quoted(leave.person), same_words(leave.person, self.on_staff, self.in_parts)
        if len(matches) == 1:
            self.log.gather("Names on Leave were matched to Staff by their words", f"{typed} is {matches[0]}")
            return replace(leave, person=matches[0])
        if matches:
            self.log.fault(leave.where, f"{typed} could be {' or '.join(matches[:3])}", "Type the whole name.")
        else:
            remedy = f"{did_you_mean(leave.person, self.offered)}Use a name from Staff or a squad tab, or a guard's ID."
            self.log.fault(leave.where, f"nobody is called {typed}", remedy)
        return leave

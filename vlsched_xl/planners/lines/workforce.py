"""Who is to be put on lines, and what the schedule before had for them."""

from ...model.edits.settle import Settled
from ...model.person import People, Person
from ...model.row import Row
from ...model.schedule import Schedule


class Workforce:
    """`frame` is the new schedule without its rows. People are placed from `first_day` to the day after the period."""

    def __init__(self, frame: Schedule, settled: Settled | None, first_day: int) -> None:
        self.people = frame.people
        self.period = frame.period
        self.first_day = first_day
        self.prior = settled.schedule if settled else frame
        self.known_before = settled.known_before if settled else People()
        self.days_later = self.prior.period.day_of(frame.period.start)
        # By the person's key.
        self.rows_before = {row.key: row for row in self.prior.rows if row.name}
        self.candidates = self._candidates()

    def _candidates(self) -> list[Person]:
        """Staff, and others who are on a line. Someone who was added by hand keeps to the duties typed for them."""
        others = [person for person in self.people.others if self.line_held_by(person) is not None]
        return [person for person in (*self.people.staff, *others) if not self.works_by_hand(person)]

    def served(self, person: Person) -> range:
        """Their days of service among those to be placed."""
        days = self.period.days_within(person.service)
        return range(max(days.start, self.first_day), days.stop)

    def serves_in_the_period(self, person: Person) -> bool:
        """On a day to be placed, and not only on the day after the period."""
        days = self.served(person)
        return bool(days) and days.start < self.period.days

    def holds_a_line(self, row: Row) -> bool:
        """Whether a row of the schedule before has someone on a line on any day to be placed."""
        if not row.name or not row.stint:
            return False
        return row.carries_on or row.stint.days.stop - self.days_later > self.first_day

    def line_held_by(self, person: Person) -> str | None:
        """The ID of the line that the schedule before has them on, on any day to be placed."""
        row = self.rows_before.get(person.key)
        return row.stint.line if row and row.stint and self.holds_a_line(row) else None

    def works_by_hand(self, person: Person) -> bool:
        """Whether they have no line, but duties that were typed for days to come."""
        row = self.rows_before.get(person.key)
        if not row or row.stint:
            return False
        return any(entry.is_call_in for entry in row.entries[max(0, self.first_day + self.days_later) :])

    @property
    def has_other_claims(self) -> bool:
        """Whether Staff has changed in what people are moved between lines for."""
        return _claims(self.people) != _claims(self.known_before)

    @property
    def has_other_licences(self) -> bool:
        """Whether those with a skill, their licences or their dates have changed."""
        return _licensed(self.people) != _licensed(self.known_before)


def _claims(people: People) -> dict[str, object]:
    return {person.key: (person.supervisor, person.squad) for person in people.staff}


def _licensed(people: People) -> dict[str, object]:
    return {person.key: (person.licences, person.service) for person in people.staff if person.licences}

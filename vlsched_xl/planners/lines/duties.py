"""From lines and their holders to duties by person and date."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from dataclasses import replace

from ...model import rules
from ...model.codes import HOLIDAY, OFF, TRAINING
from ...model.edits.carry_over import PlannedRow
from ...model.edits.ownership import takes_over_the_past
from ...model.person import Person
from ...model.roster import Line
from ...model.row import Entry, Row, Stint
from ...model.timeline import holiday_as_training, training_minutes
from .placement import Holder, Placement

_NOBODY = Person("")
# For a line and the row that it continues, the days on which training gives way to a holiday.
TrainingGivenUp = Callable[[Line, Row | None], Collection[int]]


def planned_rows(placement: Placement, fresh: bool, holidays: TrainingGivenUp) -> list[PlannedRow]:
    """A row for each person on a line, and for each stretch in which a line is open."""
    return list(_Duties(placement, fresh, holidays).rows())


class _Duties:
    def __init__(self, placement: Placement, fresh: bool, holidays: TrainingGivenUp) -> None:
        self.placement = placement
        self.fresh = fresh
        self.frame = placement.frame
        self.workforce = placement.workforce
        self.prior = placement.workforce.prior
        self.period = placement.period
        self.days_later = placement.workforce.days_later
        self.holidays = holidays
        self.old_codes = {line.id: line.codes for line in self.prior.roster_from(self.period.cycle_start).lines}
        self.old_squads = {line.id: line.squad for line in self.prior.roster.lines}
        # By line, the rows without a name that have yet to be continued.
        self.nameless: dict[str, list[Row]] = defaultdict(list)
        for row in self.prior.rows:
            if row.stint and not row.name:
                self.nameless[row.stint.line].append(row)

    def rows(self) -> Iterator[PlannedRow]:
        for line in self.frame.roster.lines:
            holders = self._with_open_stretches(line)
            for holder in holders:
                earlier = self._earlier_row(holder)
                row = self._row(line, holder, earlier)
                # A day or two off between a leaver and a joiner needs no row.
                if row.name or earlier or not row.is_empty or len(holders) == 1:
                    yield PlannedRow(row, earlier, joins_on=self._joins_on(line, holder, earlier))

    def _with_open_stretches(self, line: Line) -> list[Holder]:
        found: list[Holder] = []
        free_from = self.placement.first_day
        for holder in self.placement.on_line[line.id]:
            if free_from < holder.stint.days.start and (found or self._was_there_before_its_people(line)):
                found.append(Holder(_NOBODY, Stint(line.id, range(free_from, holder.stint.days.start), stand_in=True)))
            found.append(holder)
            free_from = holder.stint.days.stop
        if free_from <= self.period.days:
            found.append(Holder(_NOBODY, Stint(line.id, range(free_from, self.period.days + 1))))
        return found

    def _was_there_before_its_people(self, line: Line) -> bool:
        """One that is made for a joiner has no days before theirs."""
        return not self.placement.made or bool(self.nameless[line.id])

    def _earlier_row(self, holder: Holder) -> Row | None:
        """The person's own; or else the line's nameless one, unless that would make its past days theirs."""
        person, stint = holder.person, holder.stint
        if own := self.workforce.rows_before.get(person.key):
            return own
        for row in self.nameless[stint.line]:
            assert row.stint
            ends_before = not row.carries_on and row.stint.days.stop - self.days_later <= stint.days.start
            starts_after = row.stint.days.start - self.days_later >= stint.days.stop
            if not ends_before and not starts_after and (not person.name or self._may_take_over(person, row)):
                self.nameless[stint.line].remove(row)
                return row
        return None

    def _may_take_over(self, person: Person, row: Row) -> bool:
        past = row.entries[max(0, self.days_later) : max(0, self.placement.first_day + self.days_later)]
        return all(entry.is_empty for entry in past) or takes_over_the_past(person, self.workforce.known_before)

    def _is_same_line(self, line: Line, earlier: Row) -> bool:
        if not earlier.stint or self.fresh:
            return False
        return earlier.stint.line == line.id and self.old_codes.get(line.id) == line.codes

    def _issued_before(self, line: Line, earlier: Row | None) -> range:
        """The days for which this very line has been issued to this row, perhaps with a day off for its seam."""
        if not earlier or not earlier.stint or not self._is_same_line(line, earlier):
            return range(0)
        days = earlier.stint.days
        return range(days.start - self.days_later, min(days.stop, len(earlier.entries)) - self.days_later)

    def _entries(self, line: Line, holder: Holder, earlier: Row | None) -> Iterator[Entry]:
        days = holder.stint.days
        if days.start == self.placement.first_day:
            # For past days that no earlier schedule has, as when the period is made longer.
            days = range(self.period.days_within(holder.person.service).start, days.stop)
        issued = self._issued_before(line, earlier)
        holidays = self.holidays(line, earlier)
        for day in range(self.period.days):
            if day not in days:
                code = OFF
            elif earlier and day in issued:
                code = holiday_as_training(earlier.plan[day + self.days_later])
            else:
                code = self.period.code_on(line.codes, day)
            if code == TRAINING and day in holidays:
                code = HOLIDAY
            yield Entry(code, code)

    def _row(self, line: Line, holder: Holder, earlier: Row | None) -> Row:
        entries = tuple(self._entries(line, holder, earlier))
        training = training_minutes(line.codes, self.placement.settings)
        row = Row(line.id, line.squad, holder.person.name, entries, holder.stint, training)
        if not earlier:
            return row
        # A row that was moved to another tab by hand stays there.
        same_squad = earlier.stint and self.old_squads.get(earlier.stint.line) == line.squad
        return replace(row, id=earlier.id, squad=earlier.squad if same_squad else line.squad)

    def _joins_on(self, line: Line, holder: Holder, earlier: Row | None) -> int | None:
        """The first day that is newly issued, unless the days before it were planned on this same line."""
        if not self.placement.first_day and not self.frame.history.known:
            return None
        days, issued = holder.stint.days, self._issued_before(line, earlier)
        first_new = max(days.start, issued.stop) if days.start in issued else days.start
        if first_new >= min(days.stop, self.period.days):
            return None
        if not earlier or not self._is_same_line(line, earlier):
            return first_new
        before = [*self.prior.history.of(earlier), *earlier.entries[: max(0, first_new + self.days_later)]]
        reach = rules.reach(self.placement.settings)
        planned = [holiday_as_training(entry.plan) for entry in before[-reach:]]
        own = [self.period.code_on(line.codes, day) for day in range(first_new - len(planned), first_new)]
        return None if planned == own else first_new

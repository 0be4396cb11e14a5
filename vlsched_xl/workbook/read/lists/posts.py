"""The sheet Posts."""

import re
from datetime import date, timedelta
from functools import partial

from ....model import spelling
from ....model.clock import DAY, EVERY_DAY, days_label
from ....model.demand import Post
from ....model.period import ALWAYS, DateSpan
from ....model.spelling import Value, folded, text
from ....model.spelling.day_codes import days_in_order, listed_days
from ....model.spelling.days import weekdays
from ....model.spelling.moments import date_and_minute
from ....model.spelling.times import means_all_day, time_of_day, time_range
from ....model.spelling.words import word_set
from ...layout import DATE_COLUMNS, SKILL
from .. import vocabulary as v
from ..contents import is_clock, is_count, is_date, is_days, is_time, is_yes_or_no, mostly
from ..log import fits
from ..slot_counts import headcount
from ..table import OtherColumn, Record, Table
from .ditto import with_dittos
from .opening_hours import Opening, OpeningHours
from .shared import date_reader, days_reader, do_without, possible_dates, span_of
from .skills import SkillsReader
from .status import OF_POSTS, Statuses, Verdict

_ON_BREAKS = word_set("break breaks lunch meal pause descanso phone telephone")
_ON_SKILLS = v.SKILL | v.LICENCE | word_set("certificate certification armed")
_NOT_ALWAYS_A_NUMBER = word_set("guard officer agent person employee nurse who cover coverage requirements")


def read_posts(table: Table, since: date, skills: SkillsReader | None) -> list[Post]:
    """Those that are not closed, and that need someone. Dates before `since` raise no questions."""
    reader = _PostReader(table, skills)
    for other in table.others():
        _ask_about(other, since)
    records = with_dittos(table, subject="Post", same_by=("Post", "From", "To", "Hours"))
    return [post for record in records if (post := reader.read(record))]


class _PostReader:
    def __init__(self, table: Table, skills: SkillsReader | None) -> None:
        self.table = table
        self.skills = skills
        self.log = table.log
        if _is_no_number(table):
            table.leave_out("Guards")
        self.hours = OpeningHours(table)
        self.day = date_reader(table.values(*DATE_COLUMNS, "From", "To"))
        self.weekdays = days_reader(table)
        self.statuses = Statuses(table, OF_POSTS)
        self.ticked = {} if "Days" in table.columns else _take_day_columns(table)
        if "Hours" in table.columns and all(not record.cell("To").blank for record in table.records):
            table.leave_out("Hours")
        do_without(table, "Guards", "each post counts as one guard", is_count)
        if not self.ticked and "Date" not in table.columns and not any(map(is_date, table.values("From"))):
            do_without(table, "Days", "each post is open every day, unless its hours name days", _names_days)

    def read(self, record: Record) -> Post | None:
        if self.statuses.of(record) == Verdict.DROPPED and record.cell("Last day").blank:
            self.log.gather("These posts are left out for their status", self._label(record))
            return None
        name = record.required("Post", text)
        opening = self.hours.of(record)
        dates = self._dates(record, opening)
        days = _days_among(record, self._days(record, opening), dates)
        guards: int | None = 1
        if "Guards" in self.table.columns:
            guards = record.required("Guards", partial(headcount, where=record.where("Guards"), log=self.log))
        relief = record.optional("Relief", spelling.yes_no, False)
        if not name or not opening or not guards:
            return None
        return Post(
            name=name,
            weekdays=days,
            start=opening.start,
            length=opening.length,
            guards=guards,
            relief=relief,
            dates=dates,
            one_off=bool(dates.short_dates()),
            skill=self.skills.of_post(record) if self.skills else "",
        )

    def _label(self, record: Record) -> str:
        return f"{text(record.cell('Post').value)} ({record.where('Post')})"

    def _days(self, record: Record, opening: Opening | None) -> tuple[int, ...]:
        with_hours = opening.weekdays if opening else ()
        if self.ticked:
            ticks = (name for name in self.ticked if record.optional(name, spelling.yes_no, False))
            days = tuple(sorted({day for name in ticks for day in self.ticked[name]}))
        elif record.cell("Days").blank:
            return with_hours or EVERY_DAY
        elif means_all_day(record.cell("Days").value):
            days = EVERY_DAY
        else:
            days = record.optional("Days", self.weekdays, with_hours or EVERY_DAY)
        if with_hours and days and days != with_hours:
            cause = f"the days are {days_label(days)} here, but the post's hours say {days_label(with_hours)}"
            self.log.fault(record.where("Days"), cause, "Correct one. For a whole day, type 24 hours.")
        return days or with_hours

    def _dates(self, record: Record, opening: Opening | None) -> DateSpan:
        first, last = (record.optional(name, self.day, None) for name in ("First day", "Last day"))
        span, only = span_of(record, first, last), record.optional("Date", self.day, None)
        if not only and span == ALWAYS and opening:
            return self._dates_with_the_times(record, opening)
        if not only:
            return span
        if {span.first, span.last} - {None, only}:
            remedy = "Use Date for one day, or First day and Last day for several."
            self.log.fault(record.where("Date"), "this post has both a Date and a First day or Last day", remedy)
        return DateSpan(only, only)

    def _dates_with_the_times(self, record: Record, opening: Opening) -> DateSpan:
        """From and To may be whole moments, such as 2027-01-09 14:00."""
        opens, closes = record.cell("From").value, record.cell("To").value
        if not is_date(opens) or (record.cell("To").blank and means_all_day(opens)):
            return ALWAYS
        if not record.cell("Days").blank:
            return ALWAYS  # some programs store every time with the day on which it was typed
        first = record.optional("From", self.day, date.min)
        ends_on = first + timedelta((opening.start + opening.length - 1) // DAY)
        last = record.optional("To", self.day, ends_on) if is_date(closes) else ends_on
        if last > ends_on + timedelta(date_and_minute(closes)[1] is None):
            remedy = "Put the dates in columns First day and Last day, and each day's times in From and To."
            self.log.fault(record.where("To"), "this is over 24 hours after From", remedy)
        self.log.gather("These posts open only on the date that comes with their From", self._label(record))
        return DateSpan(first, first)


def _is_no_number(table: Table) -> bool:
    """Guard may be over a name, and Coverage over days."""
    words = v.heading_words(table.title("Guards"))
    has_numbers = any(is_count(value) or text(value)[:1].isdigit() for value in table.values("Guards"))
    return bool(table.records) and not has_numbers and words <= _NOT_ALWAYS_A_NUMBER


def _names_days(value: Value) -> bool:
    return is_days(value) and not is_time(value) and not (is_count(value) and len(text(value)) < 3)


def _take_day_columns(table: Table) -> dict[str, tuple[int, ...]]:
    """Columns headed Mon, Tue and so on, or M, T and so on, to be ticked."""
    others = [other for other in table.others() if not any(map(_is_a_range, other.values))]
    titles = [other.title for other in others]
    found = {other.at: weekdays(other.title, titles) for other in others if fits(weekdays, other.title)}
    initials = [other for other in others if other.title.isalpha() and len(other.title) <= 2]
    initials = [other for other in initials if all(map(is_yes_or_no, other.values))]
    if any(other.at not in found for other in initials) and len(initials) > 1:
        if week := days_in_order([other.title for other in initials]):
            found |= {other.at: (day,) for other, day in zip(initials, week, strict=True)}
        else:
            initials[0].question(
                "these columns could be days, but it is not clear which", "Head them Mon, Tue and so on."
            )
    return {table.take(other, days_label(days)): days for other in others if (days := found.get(other.at))}


def _is_a_range(value: Value) -> bool:
    return time_range(value) is not None and bool(re.search("[:.hm]|[0-9]{4}", folded(value)))


def _ask_about(other: OtherColumn, since: date) -> None:
    """A second number of people, time, date or set of days would change who is needed."""
    words, values = other.words, other.values
    if words & (v.NOTE | v.ID | _ON_BREAKS):
        return
    if words & _ON_SKILLS and values and SKILL not in other.table.columns:
        other.table.log.notes.append(f"{other.where}: if {other.label} is what a guard must have, head it {SKILL}.")
    if any(_adds_hours(record, record.at(other.at).value) for record in other.table.records):
        other.question(f"{other.label} holds a second set of times", "Give those a row of their own.")
    elif "Guards" in other.table.columns and _counts_more_people(other):
        other.question(f"{other.label} could be people who are needed too", "Give them a row of their own.")
    elif other.is_aside or words & v.MEASURE:
        return
    elif mostly(values, is_date) and (v.marks_an_end(words) or any(_may_lie_ahead(day, since) for day in values)):
        remedy = "Head it Date, First day or Last day."
        other.question(f"{other.label} holds dates, and it is not clear what for", remedy)
    elif (v.marks_a_start(words) or v.marks_an_end(words)) and mostly(values, is_clock):
        other.question(f"{other.label} holds a second set of times", "Give those a row of their own.")
    elif (words & {"except", "closed", "not"} and mostly(values, _names_days)) or _ticks_more_days(other):
        other.question(f"{other.label} holds days too", "Say it in Days, such as Daily except Sun.")


def _ticks_more_days(other: OtherColumn) -> bool:
    """Whether it is headed by a day, and ticked for a post whose Days leave that one out."""
    if not fits(weekdays, other.title):
        return False
    for record in other.table.records:
        tick, days = record.at(other.at).value, record.cell("Days").value
        is_ticked = is_yes_or_no(tick) and spelling.yes_no(tick)
        if is_ticked and fits(listed_days, days) and set(weekdays(other.title)) - set(listed_days(days)):
            return True
    return False


def _adds_hours(record: Record, value: Value) -> bool:
    """A range that only repeats From and To does not."""
    own = [record.cell(name).value for name in ("From", "To")]
    times = tuple(time_of_day(at) if fits(time_of_day, at) else None for at in own)
    return _is_a_range(value) and not is_date(value) and time_range(value) != times


def _counts_more_people(other: OtherColumn) -> bool:
    words = other.words
    is_on_people = words & v.PEOPLE or (words & v.NUMBER and "posts" in words) or fits(weekdays, other.title)
    numbers = [spelling.number(value) for value in other.values if is_count(value)]
    # Male guards or FTE is not plainly everyone, so any number beside it could be the rest.
    could_be_the_rest = not other.is_aside and _is_qualified(other.table.title("Guards"))
    is_other_measure = words & (v.MEASURE | v.TOTAL | {"fte", "phone"}) or words <= v.NUMBER - {"qty", "quantity"}
    return bool(is_on_people or could_be_the_rest) and not is_other_measure and any(numbers)


def _is_qualified(heading: str) -> bool:
    return bool(v.heading_words(heading) - ((v.PEOPLE - {"fte", "ftes"}) | v.NUMBER | v.NEED | v.SHIFT | v.POST))


def _may_lie_ahead(value: Value, since: date) -> bool:
    return any(day >= since for day in possible_dates(value))


def _days_among(record: Record, days: tuple[int, ...], dates: DateSpan) -> tuple[int, ...]:
    """Those of a post's weekdays that occur between its dates."""
    occurring = {on.weekday() for on in dates.short_dates()} or set(EVERY_DAY)
    if days and not occurring.intersection(days):
        cause = (
            f"the post would never open: its dates fall on {days_label(occurring)}, and its Days are {days_label(days)}"
        )
        record.table.log.fault(record.where("Days"), cause, "Clear Days, or correct the dates.")
    if not days and dates.first == dates.last and dates.first:
        return (dates.first.weekday(),)  # a Date needs no day ticked
    if not days:
        record.table.log.gather("These posts never open, as no day is ticked", record.where("Post"))
    return tuple(day for day in days if day in occurring)

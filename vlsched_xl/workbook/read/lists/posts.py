"""The sheet Posts."""

from datetime import date, timedelta
from functools import partial

from ....model.clock import DAY, EVERY_DAY, days_label
from ....model.demand import Post
from ....model.period import ALWAYS, ONE_DAY, DateSpan
from ....model.spelling.amounts import yes_no
from ....model.spelling.times import means_all_day
from ....model.spelling.values import text
from ....model.spelling.words import word_set
from ...layout import DATE_COLUMNS
from .. import vocabulary as v
from ..contents import is_count, is_date, is_plain_date
from ..slot_counts import headcount
from ..table import Record, Table
from .closures import PostList, without_holidays
from .ditto import with_dittos
from .opening_hours import Opening, OpeningHours
from .post_columns import ask_about, names_days, take_day_columns
from .shared import date_reader, days_reader, do_without, span_of
from .skills import SkillsReader
from .status import OF_POSTS, Statuses, Verdict

_NOT_ALWAYS_A_NUMBER = word_set("guard officer agent person employee nurse who cover coverage requirements")


def read_posts(table: Table, since: date, skills: SkillsReader | None) -> PostList:
    """Dates before `since` raise no questions."""
    plain = {record.row: rest for record in table.records if (rest := without_holidays(record))}
    table.records = [plain.get(record.row, record) for record in table.records]
    reader, found = _PostReader(table, skills), PostList(table.log)
    for other in table.others():
        ask_about(other, since)
    days_of_those = [record.cell("Days") for record in plain.values()]
    for record in with_dittos(table, subject="Post", same_by=("Post", "From", "To", "Hours")):
        post = reader.read(record)
        if post and post.guards:
            # A blank that means the same as above has that very cell.
            if any(record.cell("Days") is cell for cell in days_of_those):
                found.except_holidays.add(len(found.posts))
            found.posts.append(post)
        elif post and post.dates != ALWAYS:
            found.closing_rows[record.where("Post")] = post
        elif post:
            table.log.gather("These rows need nobody, and with no date they close nothing", _label(record))
    return found


def _label(record: Record) -> str:
    return f"{text(record.cell('Post').value)} ({record.where('Post')})"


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
        self.ticked = {} if "Days" in table.columns else take_day_columns(table)
        if "Hours" in table.columns and all(not record.cell("To").blank for record in table.records):
            table.leave_out("Hours")
        do_without(table, "Guards", "each post counts as one guard", is_count)
        if not self.ticked and "Date" not in table.columns and not any(map(is_date, table.values("From"))):
            do_without(table, "Days", "each post is open every day, unless its hours name days", names_days)

    def read(self, record: Record) -> Post | None:
        if self.statuses.of(record) == Verdict.DROPPED and record.cell("Last day").blank:
            self.log.gather("These posts are left out for their status", _label(record))
            return None
        name = record.required("Post", text)
        guards: int | None = 1
        if "Guards" in self.table.columns:
            guards = record.required("Guards", partial(headcount, where=record.where("Guards"), log=self.log))
        closes_all_day = guards == 0 and all(record.cell(column).blank for column in ("From", "To", "Hours"))
        opening = Opening(0, DAY) if closes_all_day else self.hours.of(record)
        dates = self._dates(record, opening)
        days = _days_among(record, self._days(record, opening), dates)
        relief = record.optional("Relief", yes_no, False)
        if not name or not opening or guards is None:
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
            skill=self.skills.of_post(record) if self.skills and guards else "",
        )

    def _days(self, record: Record, opening: Opening | None) -> tuple[int, ...]:
        with_hours = opening.weekdays if opening else ()
        if self.ticked:
            days = self._ticked_days(record)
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

    def _ticked_days(self, record: Record) -> tuple[int, ...]:
        ticks = [name for name in self.ticked if record.optional(name, yes_no, False)]
        return tuple(sorted({day for name in ticks for day in self.ticked[name]}))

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
        # A date alone may be the midnight at which it closes.
        latest = ends_on + ONE_DAY if is_plain_date(closes) else ends_on
        if last > latest:
            remedy = "Put the dates in columns First day and Last day, and each day's times in From and To."
            self.log.fault(record.where("To"), "this is over 24 hours after From", remedy)
        self.log.gather("These posts open only on the date that comes with their From", _label(record))
        return DateSpan(first, first)


def _is_no_number(table: Table) -> bool:
    """Guard may be over a name, and Coverage over days."""
    words = v.heading_words(table.title("Guards"))
    has_numbers = any(is_count(value) or text(value)[:1].isdigit() for value in table.values("Guards"))
    return bool(table.records) and not has_numbers and words <= _NOT_ALWAYS_A_NUMBER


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

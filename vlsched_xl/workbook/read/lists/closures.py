"""What closes a post on some dates: a dated row with 0, and Days that end in `except holidays`."""

import re
from dataclasses import dataclass, field, replace
from datetime import date

from ....model.clock import day_label, span
from ....model.closures import dates_that_bear_on, minutes_within, open_stretches
from ....model.demand import Post
from ....model.errors import nearest
from ....model.holidays import Holidays
from ....model.period import Period
from ....model.spelling.values import name_key, text
from ....model.spelling.wording import quoted, some_of
from ...sheet import Cell
from ..log import Log
from ..table import Record

_EXCEPT_HOLIDAYS = re.compile(
    r"[ ,;(]*\b(except|excluding|excl\.?|(but )?not|no|closed)( (on|for))?"
    r"( (public|bank|legal|federal))? holidays?[.)]*$"
)
_NEARLY = 0.75


def without_holidays(record: Record) -> Record | None:
    """The row without the ending of its Days that closes it on holidays; None if it has no such ending."""
    days = record.cell("Days").value
    if not isinstance(days, str) or not (ending := _EXCEPT_HOLIDAYS.search(text(days).lower())):
        return None
    rest = Cell(text(days)[: ending.start()] or "Daily")
    return replace(record, cells={**record.cells, record.table.columns["Days"]: rest})


@dataclass
class PostList:
    """The rows of Posts. One that needs nobody has the hours and the days for which it closes others."""

    log: Log
    posts: list[Post] = field(default_factory=list)
    # The places in `posts` of those that close on holidays.
    except_holidays: set[int] = field(default_factory=set)
    # By its cell.
    closing_rows: dict[str, Post] = field(default_factory=dict)

    def open_posts(self, period: Period, holidays: Holidays) -> tuple[list[Post], set[date]]:
        """Also returns the dates on which any is closed. A note names those of the period."""
        dates = dates_that_bear_on(period)
        closed: list[set[date]] = [set() for _ in self.posts]
        for place in self.except_holidays:
            closed[place] |= set(holidays.among(dates))
        if self.except_holidays and holidays == Holidays():
            self.log.notes.append("Posts has Days with except holidays, but the setting Holidays names none.")
        for where, closing in self.closing_rows.items():
            for place in self._closed_by(closing, where):
                closed[place] |= set(filter(closing.opens_on, dates))
        closed = [set(filter(post.opens_on, days)) for post, days in zip(self.posts, closed, strict=True)]
        found: list[Post] = []
        for post, days in zip(self.posts, closed, strict=True):
            found += open_stretches(post, days)
            if in_period := [day_label(on) for on in period.dates if on in days]:
                self.log.gather("These posts are closed", f"{post.name} on {some_of(in_period, 7)}")
        return found, set().union(*closed)

    def _closed_by(self, closing: Post, where: str) -> list[int]:
        """A row for the closed dates alone gives the hours that hold instead, so that one stays open."""
        named = {at: post for at, post in enumerate(self.posts) if name_key(post.name) == name_key(closing.name)}
        standing = {at: post for at, post in named.items() if not _lies_within(post, closing)} or named
        hit = {
            at: post for at, post in standing.items() if _shares_a_day(post, closing) and minutes_within(post, closing)
        }
        if not named and (meant := nearest(closing.name, (post.name for post in self.posts), _NEARLY)):
            cause = f"this row would close {quoted(closing.name)}, but no post has that name"
            self.log.doubt(where, cause, f'Did you mean "{meant}"? Correct it, or delete the row.', "It has no effect.")
        elif not hit:
            self.log.notes.append(
                f"{where}: this row with 0 closes nothing, as {closing.name} is not open then anyway."
            )
        whole = []
        for place, post in hit.items():
            if minutes_within(post, closing) == post.length:
                whole.append(place)
                continue
            cause = f"these times are only a part of the {span(post.start, post.start + post.length)} of {post.name}"
            remedy = "Clear the times, and add a row with the same date for the hours in which it is open."
            self.log.doubt(where, cause, remedy, meanwhile="The post stays open.")
        return whole


def _lies_within(post: Post, closing: Post) -> bool:
    return (post.dates.first or date.min) in closing.dates and (post.dates.last or date.max) in closing.dates


def _shares_a_day(post: Post, closing: Post) -> bool:
    overlap = post.dates.overlaps(closing.dates.first or date.min, closing.dates.last or date.max)
    return overlap and not set(post.weekdays).isdisjoint(closing.weekdays)

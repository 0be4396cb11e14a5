"""Hand-outs: a calendar for each guard, and a table of duties and pay."""

import csv
import hashlib
import io
import re
from collections.abc import Iterator
from datetime import UTC, datetime, time, timedelta

from ..model.codes import TRAINING
from ..model.inputs import Inputs
from ..model.payroll import Payroll
from ..model.row import Row
from ..model.schedule import Schedule
from ..model.timeline import Spell, spells_of

_COLUMNS = (
    "id", "name", "squad", "date", "code", "start", "end", "regular_hours", "night_hours",
    "sunday_hours", "overtime_hours", "wage", "pay",
)  # fmt: skip
_PRODUCT = "-//vlsched_xl//schedule//EN"
# An earlier export is known by these, near its start.
PAY_TABLE_MARK, CALENDAR_MARK = ",".join(_COLUMNS[:5]).encode(), _PRODUCT.encode()
_SEQUENCE_EPOCH = datetime(2025, 1, 1, tzinfo=UTC)


def _moment(schedule: Schedule, minute: int) -> datetime:
    """With no time zone, so that it is the wall-clock time wherever and whenever it is read."""
    return datetime.combine(schedule.period.start, time()) + timedelta(minutes=minute)


def _as_text(words: str) -> str:
    """A spreadsheet that opens the CSV file must not run a name as a formula."""
    return f"'{words}" if words.startswith(("=", "+", "-", "@")) else words


def pay_table(schedule: Schedule, inputs: Inputs) -> bytes:
    """A CSV file with a row for each person and paid day."""
    payroll = Payroll(schedule, inputs.settings)
    output = io.StringIO(newline="")
    table = csv.writer(output)
    table.writerow(_COLUMNS)
    for row in schedule.rows:
        wage = payroll.wage(row)
        for paid in payroll.earnings(row):
            day = paid.spell.day
            times = _moment(schedule, paid.spell.start), _moment(schedule, paid.spell.end)
            hours = paid.regular, paid.night, paid.sunday, paid.overtime
            table.writerow([
                _as_text(row.id), _as_text(row.name), row.squad, schedule.period.on(day), row.cells[day],
                *(f"{moment:%Y-%m-%d %H:%M}" for moment in times), *(f"{part:g}" for part in hours),
                f"{wage:.2f}", f"{paid.cost * wage:.2f}",
            ])  # fmt: skip
    # The mark tells Excel that names are in UTF-8.
    return output.getvalue().encode("utf-8-sig")


def calendars(schedule: Schedule, inputs: Inputs, now: datetime) -> Iterator[tuple[str, bytes]]:
    """A file name and its content for each guard."""
    taken: set[str] = set()
    for row in schedule.rows:
        name = re.sub(r"\W+", "-", f"{row.id} {row.name}").strip("-")[:50] or "guard"
        while name.casefold() in taken or re.fullmatch(r"con|prn|aux|nul|com\d|lpt\d", name.casefold()):
            name += "_"
        taken.add(name.casefold())
        yield f"{name}.ics", _calendar(schedule, row, inputs, now)


def _calendar(schedule: Schedule, row: Row, inputs: Inputs, now: datetime) -> bytes:
    from icalendar import Calendar, Event  # only this export needs it

    calendar, site = Calendar(), inputs.settings.site
    calendar.add("prodid", _PRODUCT)
    calendar.add("version", "2.0")
    calendar.add("x-wr-calname", f"{site} {row.who}".strip())
    owner = hashlib.sha256(f"{site}\n{row.id}".encode()).hexdigest()[:16]
    now_due, planned = (
        {spell.day: spell for spell in spells_of(codes, inputs.settings, training=row.training)}
        for codes in (row.cells, row.plan)
    )
    for day in range(schedule.period.days):
        # A duty that has gone is sent as cancelled, since an import never deletes what it does not mention.
        spell: Spell | None = now_due.get(day) or planned.get(day)
        if not spell:
            continue
        event = Event()
        event.add("uid", f"{schedule.period.on(day):%Y%m%d}-{owner}@vlsched-xl")
        event.add("dtstamp", now)
        event.add("sequence", int((now - _SEQUENCE_EPOCH).total_seconds()))
        event.add("dtstart", _moment(schedule, spell.start))
        event.add("dtend", _moment(schedule, spell.end))
        code = row.cells[day] if day in now_due else row.plan[day]
        title = "Training" if code == TRAINING else f"Shift {code}"
        event.add("summary", title if day in now_due else f"Cancelled: {title}")
        event.add("status", "CONFIRMED" if day in now_due else "CANCELLED")
        event.add("description", f"{row.who}, squad {row.squad}")
        if site:
            event.add("location", site)
        calendar.add_component(event)
    return bytes(calendar.to_ical())

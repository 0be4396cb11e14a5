"""The migration from format 1, in which a row owned its days, and wages and past minimums were not stored."""

from collections.abc import Collection
from contextlib import suppress
from dataclasses import replace
from datetime import date
from functools import cache

from ...model.breaks import relief_posts
from ...model.codes import OFF
from ...model.errors import Unreadable
from ...model.minimum import NOT_RECORDED, Minimum, dated_minimum
from ...model.period import DateSpan, Period
from ...model.person import People, Person
from ...model.roster import squad_name
from ...model.row import id_key
from ...model.spelling.amounts import money
from ...model.spelling.values import name_key
from ...model.timeline import holiday_as_training, longest_shift
from ..layout import LEAVE, STAFF
from ..sheet import Book
from . import format1_digests, format2, schema
from .codec import Json
from .format1_inputs import InputsAsBuilt

_DAYS = 14
# A to ZZ.
_SQUAD_NAMES = 26 * 27


def migrated(old: Json, book: Book) -> Json:
    """The data of format 2 for that of format 1."""
    schedule, solved = old["schedule"], dict(old["solved"])
    start = date.fromisoformat(schedule["start"])
    period = Period(start=start, days=_DAYS, anchor=start, pay_weekday=start.weekday())
    lines = {line["id"]: line["codes"] for line in schedule["roster"]["lines"]}
    first_planned = _first_planned_day(schedule["rows"], lines)
    as_built = InputsAsBuilt(book)

    solved["fingerprints"] = solved.pop("keys")
    solved["roster_bounds"] = {}
    solved["advice"] |= {"price_of_steadiness": None, "price_of_reserve": None, "priced_by_rosters": False}
    solved["relief"] = [day | {"dates": {"first": None, "last": None}, "one_off": False} for day in solved["relief"]]
    people = _people(old, as_built.staff(period), leavers_last_day=period.on(first_planned - 1))
    return {
        "schedule": {
            "period": schema.PERIOD.dump(period),
            "roster": schedule["roster"] | {"grouped": False, "steady_share": None},
            "rows": [_row(row, lines, first_planned) for row in schedule["rows"]],
            "people": schema.PEOPLE.dump(people),
            "history": _history(schedule, lines),
            "minimum": schema.MINIMUM.dump(_minimum(period, solved, as_built)),
            "first_open_day": first_planned,
        },
        "solved": solved,
        "changes": old["changes"],
        "weekly_cost": old["weekly_cost"],
        "defaults": {},
        "base": old["base"],
        "footprints": old["footprints"],
        "withdrawn": [],
    }


def _first_planned_day(rows: list[Json], lines: Json) -> int:
    """A duty that is not on the row's present line was left there because its day was past."""
    last_past_day = -1
    for row in rows:
        line = lines.get(row["id"], [OFF] * _DAYS)
        for day, code in enumerate(row["plan"]):
            if holiday_as_training(code) not in (OFF, line[day]):
                last_past_day = max(last_past_day, day)
    return last_past_day + 1


def _row(row: Json, lines: Json, first_planned: int) -> Json:
    booked = row["booked"] or [""] * _DAYS
    has_line = row["id"] in lines
    return {
        "id": row["id"],
        "squad": row["squad"],
        "name": row["name"],
        "entries": [list(entry) for entry in zip(row["plan"], row["cells"], booked, strict=True)],
        "stint": {"line": row["id"], "days": [first_planned, _DAYS + 1], "stand_in": False} if has_line else None,
        "training": longest_shift(row["plan"]),
        "by_hand": not has_line and set(row["plan"]) == {OFF},
    }


def _history(schedule: Json, lines: Json) -> Json:
    """The days before were kept by ID. They go to whoever had that ID at the last build."""
    known = schedule["follows"]
    names = {row["id"]: name_key(row["name"]) for row in schedule["rows"] if known}
    days = {}
    for row_id, cells in schedule["before"].items():
        plan = lines.get(row_id, cells) if known else cells
        days[names.get(row_id) or id_key(row_id)] = [[code, cell, ""] for code, cell in zip(plan, cells, strict=True)]
    return {"days": days, "known": known, "named": False}


def _people(old: Json, as_built: list[Person], leavers_last_day: date) -> People:
    rows, base = old["schedule"]["rows"], old["base"]
    known = {person.key: person for person in (*_staff_in_base(base), *as_built)}
    on_the_tabs = {name_key(row["name"]): row["name"] for row in rows if row["name"]}

    def person(name: str) -> Person:
        return known.get(name_key(name), Person(name))

    staff = []
    for key, digest in old["staff"].items():
        supervisor, squad = _staff_entries()[digest]
        staff.append(replace(person(on_the_tabs.get(key, key)), supervisor=supervisor, squad=squad))
    others = [replace(person(name), service=DateSpan(last=leavers_last_day)) for name in _leavers(old, on_the_tabs)]
    return People(staff=tuple(staff), others=tuple(others))


def _leavers(old: Json, on_the_tabs: Collection[str]) -> list[str]:
    """Someone who had left could still be named on Leave, or on a row with their past days."""
    rows = old["schedule"]["rows"]
    on_leave = [entry.get("Person", "") for entry in old["base"].get(LEAVE, {}).values()]
    names = [name for name in on_leave if name_key(name) not in on_the_tabs]
    if old["staff"]:
        names += _names_with_past_days_only(old["schedule"])
    still_there = {*old["staff"], *(name_key(row["id"]) for row in rows)}
    gone = {name_key(name): name for name in names if name and name_key(name) not in still_there}
    return list(gone.values())


def _names_with_past_days_only(schedule: Json) -> list[str]:
    lines = {line["id"] for line in schedule["roster"]["lines"]}
    return [row["name"] for row in schedule["rows"] if row["id"] not in lines and set(row["plan"]) != {OFF}]


def _staff_in_base(base: Json) -> list[Person]:
    """As the plain input had them, which includes those who have left since."""
    found = []
    for entry in base.get(STAFF, {}).values():
        with suppress(Unreadable, KeyError):
            found.append(Person(entry["Name"], wage=money(entry["Wage"])))
    return found


@cache
def _staff_entries() -> dict[str, tuple[bool, str]]:
    """Supervisor and Squad by their digest."""
    squads = ["", *map(squad_name, range(_SQUAD_NAMES))]
    entries = [(supervisor, squad) for supervisor in (False, True) for squad in squads]
    return {format1_digests.staff_entry(*entry): entry for entry in entries}


def _minimum(period: Period, solved: Json, as_built: InputsAsBuilt) -> Minimum:
    requirements, posts = as_built.requirements(period.start), as_built.posts()
    if not requirements or format1_digests.posts(posts) != solved["fingerprints"].get("posts"):
        return NOT_RECORDED
    relief = relief_posts(schema.RELIEF.load(format2.migrated_relief(solved["relief"])))
    return dated_minimum(period, requirements, [*posts, *relief])

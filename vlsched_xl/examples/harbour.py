"""An invented site that is driven by posts, with placeholder staff, leave and a made-up sick history."""

from random import Random

from ..model.spelling.values import Value
from .rows import START, Tables, on, person, post

_STAFF = 50
_HISTORY_DAYS = 120
_LAST_ARMED, _EXPIRING = 30, 8
# By the last digit of a guard's number.
_PREFERS = {1: "night", 4: "day", 7: "evening"}


def harbour() -> Tables:
    """Its sheets."""
    random = Random(1)
    posts = [
        post("Main gate", "Daily", "06:00", "06:00", 2, relief="yes"),
        post("Control room", "Daily", "06:00", "06:00", 1, relief="no"),
        post("Cash office", "Daily", "06:00", "06:00", 1, relief="no", skill="armed"),
        post("Quay patrol", "Daily", "06:00", "06:00", 1, relief="no"),
        post("Lorry gate", "Mon-Fri", "06:00", "22:00", 2, relief="no"),
        post("Ferry terminal", "Daily", "06:00", "14:00", 1, relief="yes"),
        post("Visitor desk", "Mon-Fri", "08:00", "16:00", 1, relief="no"),
        post("Warehouse watch", "Daily", "22:00", "06:00", 1, relief="no"),
    ]
    staff = [_staff_row(number) for number in range(1, _STAFF + 1)]
    leave: list[list[Value]] = [
        [_guard(n), on(first), on(last), kind]
        for n, first, last, kind in (
            (3, 0, 4, "LEAVE"),
            (10, 7, 18, "LEAVE"),
            (16, 2, 3, "SICK"),
            (23, 21, 27, "LEAVE"),
        )
    ]
    history: list[list[Value]] = [
        [on(-days_ago), shift, None, sum(random.random() < 0.025 for _ in range(people)), people]
        for days_ago in range(_HISTORY_DAYS, 0, -1)
        for shift, people in (("day", 14), ("evening", 11), ("night", 9))
    ]
    settings: list[list[Value]] = [
        ["Site", "Harbour (invented data)"],
        ["Start date", START],
        ["Currency", "€"],
        ["Sick allowance", "history"],
    ]
    return {"Posts": posts, "Staff": staff, "Leave": leave, "Sick history": history, "Settings": settings}


def _staff_row(number: int) -> list[Value]:
    is_supervisor = number % 4 == 0
    return person(
        _guard(number),
        wage=(15 if is_supervisor else 12) + number * 7 % 10 / 4,
        supervisor="yes" if is_supervisor else "no",
        prefers=_PREFERS.get(number % 10),
        skills=_skills(number),
    )


def _skills(number: int) -> str | None:
    if number == _EXPIRING:
        return f"armed until {on(20)}"
    return "armed" if number % 5 in (0, 3) and number <= _LAST_ARMED else None


def _guard(number: int) -> str:
    return f"Guard {number:02}"

"""An invented site that is driven by posts, with placeholder staff, leave and a made-up sick history."""

from datetime import date, timedelta
from random import Random

from ..model.spelling import Value

_START = date(2027, 3, 1)
_STAFF = 50
_HISTORY_DAYS = 120
_LAST_ARMED, _EXPIRING = 30, 8


def _skills(number: int) -> str | None:
    if number == _EXPIRING:
        return f"armed until {_START + timedelta(20)}"
    return "armed" if number % 5 in (0, 3) and number <= _LAST_ARMED else None


def harbour() -> dict[str, list[list[Value]]]:
    random = Random(1)
    posts: list[list[Value]] = [
        ["Main gate", "Daily", "06:00", "06:00", 2, "yes"],
        ["Control room", "Daily", "06:00", "06:00", 1, "no"],
        ["Cash office", "Daily", "06:00", "06:00", 1, "no", None, None, None, "armed"],
        ["Quay patrol", "Daily", "06:00", "06:00", 1, "no"],
        ["Lorry gate", "Mon-Fri", "06:00", "22:00", 2, "no"],
        ["Ferry terminal", "Daily", "06:00", "14:00", 1, "yes"],
        ["Visitor desk", "Mon-Fri", "08:00", "16:00", 1, "no"],
        ["Warehouse watch", "Daily", "22:00", "06:00", 1, "no"],
    ]
    preferences = {1: "night", 4: "day", 7: "evening"}
    staff: list[list[Value]] = [
        [
            f"Guard {n:02}",
            12 + n * 7 % 10 / 4 + 3 * (n % 4 == 0),
            "yes" if n % 4 == 0 else "no",
            None,
            preferences.get(n % 10),
            *[None] * 4,
            _skills(n),
        ]
        for n in range(1, _STAFF + 1)
    ]
    leave: list[list[Value]] = [
        [f"Guard {n:02}", _START + timedelta(first), _START + timedelta(last), kind]
        for n, first, last, kind in (
            (3, 0, 4, "LEAVE"),
            (10, 7, 18, "LEAVE"),
            (16, 2, 3, "SICK"),
            (23, 21, 27, "LEAVE"),
        )
    ]
    history: list[list[Value]] = [
        [_START - timedelta(days_ago), shift, None, sum(random.random() < 0.025 for _ in range(people)), people]
        for days_ago in range(_HISTORY_DAYS, 0, -1)
        for shift, people in (("day", 14), ("evening", 11), ("night", 9))
    ]
    settings: list[list[Value]] = [
        ["Site", "Harbour (invented data)"],
        ["Start date", _START],
        ["Currency", "€"],
        ["Sick allowance", "history"],
    ]
    return {"Posts": posts, "Staff": staff, "Leave": leave, "Sick history": history, "Settings": settings}

"""An invented ward of 30 placeholder nurses, with made-up contracts, availability, leave and requests."""

from ..model.spelling.values import Value
from .rows import START, Tables, daily_shift, on, person, post

# Hours a week for each nurse in turn; 0 is a casual.
_CONTRACTS = [40] * 14 + [32] * 7 + [24] * 5 + [16] * 2 + [0] * 2
_UNAVAILABLE = {4: "Sun", 9: "nights", 17: "Mon, Tue", 23: "nights, Wed", 27: "Mon-Thu 08:00-15:00", 29: "Mon-Thu"}
_PREFERS = {6: "night", 19: "day"}


def ward() -> Tables:
    """Its sheets."""
    posts = [
        post("Early", "Mon-Fri", "07:00", "15:00", 6),
        post("Early", "Sat-Sun", "07:00", "15:00", 5),
        post("Late", "Daily", "15:00", "23:00", 4),
        post("Night", "Daily", "23:00", "07:00", 3),
        post("Day clinic", "Tue, Thu", "07:00", "15:00", 1),
    ]
    shifts = [daily_shift("Ward", start, 8, code) for start, code in (("07:00", "E"), ("15:00", "L"), ("23:00", "N"))]
    staff = [_staff_row(number, hours) for number, hours in enumerate(_CONTRACTS, 1)]
    leave: list[list[Value]] = [
        [_nurse(n), on(first), on(last), "LEAVE"]
        for n, first, last in ((2, 0, 6), (11, 7, 20), (15, 14, 20), (22, 21, 34), (7, 35, 48), (18, 56, 62))
    ]
    requests: list[list[Value]] = [
        [_nurse(n), on(first), on(last), wish, must]
        for n, first, last, wish, must in (
            (1, 5, 6, "OFF", "yes"),
            (3, 9, 9, "E", "no"),
            (5, 12, 13, "OFF", "no"),
            (8, 14, 20, "not N", "no"),
            (9, 17, 17, "N", "no"),
            (13, 25, 27, "OFF", "no"),
            (20, 2, 3, "L", "no"),
            (24, 33, 34, "OFF", "yes"),
        )
    ]
    settings: list[list[Value]] = [
        ["Site", "Ward (invented data)"],
        ["Start date", START],
        ["Period days", 28],
        ["Hourly wage", 22],
        ["Currency", "£"],
        ["Min rest", 11],
        ["Max nights in a row", 4],
        ["Holidays", "2027-03-26"],
    ]
    return {
        "Posts": posts,
        "Shifts": shifts,
        "Staff": staff,
        "Leave": leave,
        "Requests": requests,
        "Settings": settings,
    }


def _staff_row(number: int, hours_a_week: int) -> list[Value]:
    return person(
        _nurse(number),
        wage=20 + number * 7 % 10 / 2,
        prefers=_PREFERS.get(number),
        hours_a_week=hours_a_week,
        unavailable=_UNAVAILABLE.get(number),
    )


def _nurse(number: int) -> str:
    return f"Nurse {number:02}"

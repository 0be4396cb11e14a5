"""An invented ward of 30 placeholder nurses, with made-up contracts, availability, leave and requests."""

from datetime import date, timedelta

from ..model.spelling import Value

_START = date(2027, 3, 1)
# Hours a week for each nurse in turn; 0 is a casual.
_CONTRACTS = [40] * 14 + [32] * 7 + [24] * 5 + [16] * 2 + [0] * 2
_UNAVAILABLE = {4: "Sun", 9: "nights", 17: "Mon, Tue", 23: "nights, Wed", 27: "Mon-Thu 08:00-15:00", 29: "Mon-Thu"}
_PREFERS = {6: "night", 19: "day"}


def ward() -> dict[str, list[list[Value]]]:
    """Its sheets' rows, without their headings."""
    posts: list[list[Value]] = [
        ["Early", "Mon-Fri", "07:00", "15:00", 6],
        ["Early", "Sat-Sun", "07:00", "15:00", 5],
        ["Late", "Daily", "15:00", "23:00", 4],
        ["Night", "Daily", "23:00", "07:00", 3],
        ["Day clinic", "Tue, Thu", "07:00", "15:00", 1],
    ]
    shifts: list[list[Value]] = [
        ["Ward", start, 8, "Daily", None, code] for start, code in (("07:00", "E"), ("15:00", "L"), ("23:00", "N"))
    ]
    staff: list[list[Value]] = [
        [_nurse(n), 20 + n * 7 % 10 / 2, None, None, _PREFERS.get(n), None, None, hours, _UNAVAILABLE.get(n)]
        for n, hours in enumerate(_CONTRACTS, 1)
    ]
    leave: list[list[Value]] = [
        [_nurse(n), _on(first), _on(last), "LEAVE"]
        for n, first, last in ((2, 0, 6), (11, 7, 20), (15, 14, 20), (22, 21, 34), (7, 35, 48), (18, 56, 62))
    ]
    requests: list[list[Value]] = [
        [_nurse(n), _on(first), _on(last), wish, must]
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
        ["Start date", _START],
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


def _nurse(number: int) -> str:
    return f"Nurse {number:02}"


def _on(day: int) -> date:
    return _START + timedelta(day)

"""An invented dispatch centre of 20 placeholder dispatchers, who work twelves in four teams."""

from ..model.spelling.values import Value
from .rows import START, Tables, daily_shift, on, person, post

_TEAMS, _TEAM_SIZE = "ABCD", 5
# In each team the first is its supervisor, and these places hold the certificate for medical calls.
_CERTIFIED = (0, 1, 3)
_LAPSING = 7


def dispatch() -> Tables:
    """Its sheets."""
    posts = [
        post("Police radio", "Daily", "07:00", "07:00", 1),
        post("Fire and medical", "Daily", "07:00", "07:00", 1, skill="EMD"),
        post("Call taker", "Daily", "07:00", "07:00", 1),
        post("Second call taker", "Daily", "07:00", "19:00", 1),
        post("Second call taker", "Fri, Sat", "19:00", "03:00", 1),
    ]
    shifts = [daily_shift("Twelves", "07:00", 12, "D"), daily_shift("Twelves", "19:00", 12, "N")]
    leave: list[list[Value]] = [
        [_dispatcher(number), on(first), on(last), "LEAVE"]
        for number, first, last in ((3, 7, 13), (12, 14, 20), (18, 23, 31), (5, 42, 48))
    ]
    settings: list[list[Value]] = [
        ["Site", "Dispatch (invented data)"],
        ["Start date", START],
        ["Period days", 28],
        ["Pattern", "2-2-3"],
        ["Pay week starts", "Sun"],
        ["Hourly wage", 26],
        ["Currency", "$"],
        ["Daily overtime after", 12],
        ["Training days", 0],
        ["Holidays", "2027-05-31, 2027-07-04, 2027-11-25, 2027-12-25"],
    ]
    staff = [_staff_row(number) for number in range(1, len(_TEAMS) * _TEAM_SIZE + 1)]
    return {"Posts": posts, "Shifts": shifts, "Staff": staff, "Leave": leave, "Settings": settings}


def _staff_row(number: int) -> list[Value]:
    team, place = divmod(number - 1, _TEAM_SIZE)
    is_supervisor = place == 0
    skills = "EMD" if place in _CERTIFIED else None
    return person(
        _dispatcher(number),
        wage=30 if is_supervisor else 24 + number % 4,
        supervisor="yes" if is_supervisor else None,
        squad=_TEAMS[team],
        skills="EMD until 2027-04-15" if number == _LAPSING else skills,
    )


def _dispatcher(number: int) -> str:
    return f"Dispatcher {number:02}"

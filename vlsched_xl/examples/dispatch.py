"""An invented dispatch centre of 20 placeholder dispatchers, who work twelves in four teams."""

from datetime import date, timedelta

from ..model.spelling import Value

_START = date(2027, 3, 1)
_TEAMS, _TEAM_SIZE = "ABCD", 5
# In each team the first is its supervisor, and these places hold the certificate for medical calls.
_CERTIFIED = (0, 1, 3)
_LAPSING = 7


def dispatch() -> dict[str, list[list[Value]]]:
    """Its sheets' rows, without their headings."""
    posts: list[list[Value]] = [
        ["Police radio", "Daily", "07:00", "07:00", 1],
        ["Fire and medical", "Daily", "07:00", "07:00", 1, None, None, None, None, "EMD"],
        ["Call taker", "Daily", "07:00", "07:00", 1],
        ["Second call taker", "Daily", "07:00", "19:00", 1],
        ["Second call taker", "Fri, Sat", "19:00", "03:00", 1],
    ]
    shifts: list[list[Value]] = [
        ["Twelves", "07:00", 12, "Daily", None, "D"],
        ["Twelves", "19:00", 12, "Daily", None, "N"],
    ]
    leave: list[list[Value]] = [
        [_dispatcher(number), _on(first), _on(last), "LEAVE"]
        for number, first, last in ((3, 7, 13), (12, 14, 20), (18, 23, 31), (5, 42, 48))
    ]
    settings: list[list[Value]] = [
        ["Site", "Dispatch (invented data)"],
        ["Start date", _START],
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
    skills = "EMD until 2027-04-15" if number == _LAPSING else "EMD" if place in _CERTIFIED else None
    wage, supervisor = (30, "yes") if place == 0 else (24 + number % 4, None)
    return [_dispatcher(number), wage, supervisor, _TEAMS[team], None, None, None, None, None, skills]


def _dispatcher(number: int) -> str:
    return f"Dispatcher {number:02}"


def _on(day: int) -> date:
    return _START + timedelta(day)

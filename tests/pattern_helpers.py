"""Sites that work a rotation, and checks on their lines that use none of the product's code."""

import re
from itertools import groupby, pairwise

from .helpers import NO_ALLOWANCE, POST_HEADINGS, START, minutes_of, settings, write_book

P, Q = "DD--DDD--DD---", "NN--NNN--NN---"
# By name: the hours of a shift, and each team's sequence and offset.
TABLE = {
    "Pitman": (12, [(P, 0), (P, 7), (Q, 0), (Q, 7)]),
    "2-2-3": (12, [(P + Q, offset) for offset in (0, 7, 14, 21)]),
    "Panama": (12, [(P + P + Q + Q, offset) for offset in (0, 7, 28, 35)]),
    "DuPont": (12, [("NNNN---DDD-NNN---DDDD-------", offset) for offset in (0, 7, 14, 21)]),
    "4 on 4 off": (12, [("DDDD----NNNN----", offset) for offset in (0, 4, 8, 12)]),
    "DDNN": (12, [("DDNN----", offset) for offset in (0, 2, 4, 6)]),
    "Continental": (8, [("DDEEENN--DDDEENN---DDEENNN--", offset) for offset in (0, 7, 14, 21)]),
    "Southern Swing": (8, [("DDDDDDD--EEEEEEE--NNNNNNN---", offset) for offset in (0, 7, 14, 21)]),
}
TIMES = {12: {"D": "0700-1900", "N": "1900-0700", "-": "OFF"}, 8: {"D": "0700", "E": "1500", "N": "2300", "-": "OFF"}}
SHIFT_HEADINGS = ["Scheme", "Start", "Hours", "Days", "Premium", "Code"]
STAFF_HEADINGS = ["Name", "Squad", "First day", "Last day", "Skills", "Prefers"]
TWELVES = [SHIFT_HEADINGS, ["Twelves", "07:00", 12], ["Twelves", "19:00", 12]]
EIGHTS = [SHIFT_HEADINGS, *(["Eights", start, 8] for start in ("07:00", "15:00", "23:00"))]


def people(count, squads=""):
    return [[f"Guard {number}", squads[number - 1 : number] or None] for number in range(1, count + 1)]


def pattern_input(path, pattern, staff=(), values=(), need=2, posts=None, shifts=TWELVES, **sheets):
    """So many round the clock, with no allowance and no training."""
    usual = {"Start date": START, "Pattern": pattern, "Training days": 0, **NO_ALLOWANCE, **dict(values)}
    posts = posts or [["Desk", "Daily", "07:00", "07:00", need]]
    tables = {"Posts": [[*POST_HEADINGS, "Skill"], *posts], "Shifts": shifts, "Settings": settings(usual)}
    return write_book(path, tables | {"Staff": [STAFF_HEADINGS, *staff]} | sheets)


def days_of(sequence, offset, days, hours=12):
    return [TIMES[hours][sequence[(day + offset) % len(sequence)]] for day in days]


def teams_of(book):
    """By name, the letter of each person's tab."""
    return {name: book.squads()[guard][-1] for guard, name in book.names().items() if name not in (None, "(open)")}


def ring_of(book):
    """The weeks on the Rotation sheet, as one list of days."""
    weeks = [row for row in book.book["Rotation"].values if isinstance(row[0], int)]
    return [week[1 + 3 * day] or "-" for week in weeks for day in range(7)]


def runs_round(days, holds):
    """The lengths of the stretches of a ring on which something holds."""
    marks = [bool(holds(day)) for day in days]
    cut = marks.index(False) if False in marks else 0
    return [len(list(run)) for is_true, run in groupby(marks[cut:] + marks[:cut]) if is_true]


def shortest_rest(codes):
    """In hours."""
    spells = [(day * 1440 + t[0], day * 1440 + t[1]) for day, code in enumerate(codes) if (t := minutes_of(code))]
    return min(later[0] - earlier[1] for earlier, later in pairwise(spells)) / 60


def weekends_worked(ring):
    return [set(ring[saturday : saturday + 2]) != {"-"} for saturday in range(5, len(ring), 7)]


def more_people_said(notes):
    said = re.search(r"(\d+) more (?:person|people) would close", " ".join(notes))
    return int(said[1]) if said else 0

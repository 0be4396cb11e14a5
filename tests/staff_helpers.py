"""Inputs for plans by staff, and a reading of their lines that uses none of the product's code."""

from itertools import groupby, pairwise

from .helpers import NO_ALLOWANCE, START, Workbook, settings, write_book

# Start and end, in hours from the day's midnight.
TIMES = {"E": (6, 14), "L": (14, 22), "N": (22, 30), "TRG": (8, 16)}
CODED_SHIFTS = [["Start", "Hours", "Code"], ["06:00", 8, "E"], ["14:00", 8, "L"], ["22:00", 8, "N"]]
DESK_STAFF = [
    ["Name", "Hours a week", "Unavailable", "Max days in a row", "Min rest", "Prefers", "Last day"],
    ["Guard 1", 40],
    ["Guard 2", None, "Sun"],
    ["Guard 3", 40, "nights", 4],
    ["Guard 4", 32, None, None, 16],
    ["Guard 5", 24, "Mon-Fri 08:00-15:00"],
    ["Guard 6", 16],
    ["Guard 7", 0],
]
REQUEST_HEADINGS = ["Person", "From", "To", "Wish", "Must"]


def staff_input(path, values=(), staff=DESK_STAFF, requests=(), guards=1, **sheets):
    """A desk that is manned round the clock, with no training and no allowance unless `values` says so."""
    usual = {"Start date": START, "Training days": 0, **NO_ALLOWANCE, **dict(values)}
    tables = {
        "Posts": [["Post", "Days", "From", "To", "Guards", "Date"], ["Desk", "Daily", "06:00", "06:00", guards]],
        "Shifts": CODED_SHIFTS,
        "Settings": settings(usual),
        "Staff": staff,
        "Requests": [REQUEST_HEADINGS, *requests],
    }
    return write_book(path, tables | sheets)


def full_timers(count):
    return [["Name", "Hours a week"], *([f"Guard {number}", 40] for number in range(1, count + 1))]


def lines(path):
    return Workbook(path).by_name()


def times_of(code):
    name, _, hold = code.partition("+")
    return (TIMES[name][0], TIMES[name][1] + int(hold or 0)) if name in TIMES else None


def spells(line):
    """Start and end, in hours from the first midnight."""
    return [(24 * day + times[0], 24 * day + times[1]) for day, code in enumerate(line) if (times := times_of(code))]


def hours(line):
    return sum(end - start for start, end in spells(line)) + 8 * line.count("HOL")


def least_rest(line):
    return min((later[0] - earlier[1] for earlier, later in pairwise(spells(line))), default=99)


def run_lengths(line, counts=times_of):
    """Of the days that count, and of the stretches between two such runs."""
    stretches = [(inside, len(list(days))) for inside, days in groupby(line, lambda code: bool(counts(code)))]
    return [days for inside, days in stretches if inside], [days for inside, days in stretches[1:-1] if not inside]


def works_during(line, start, end):
    return any(first < end and start < last for first, last in spells(line))


def weekends(line):
    """Of a line that starts on a Monday."""
    return [any(map(times_of, line[day : day + 2])) for day in range(5, len(line), 7)]


def nights(line):
    return sum(code.startswith("N") for code in line)


def changed_cells(before, after):
    return [
        (name, day)
        for name in before.keys() & after.keys()
        for day, (was, now) in enumerate(zip(before[name], after[name], strict=True))
        if was != now
    ]


def table(path, sheet, heading="Name"):
    """The rows under the one that starts with `heading`, as they were written."""
    rows = list(Workbook(path, values=True).book[sheet].values)
    top = next(number for number, row in enumerate(rows) if row[0] == heading)
    return [dict(zip(rows[top], row, strict=True)) for row in rows[top + 1 :] if row[1] is not None]

"""Write inputs, mark up schedules, and count cover. The counting uses none of the product's code."""

import csv
import re
from datetime import date, datetime, timedelta
from pathlib import Path

import openpyxl

import vlsched_xl

ROOT = Path(__file__).parent.parent
# Far enough ahead that no day is past, whenever the tests run.
START = date(2046, 1, 1)
DAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]
THREE_SHIFTS = [["Scheme", "Start", "Hours", "Days"], *(["Three", t, 8, "Daily"] for t in ("06:00", "14:00", "22:00"))]
PLAIN = {"Steady shifts": "none", "Reserve": "none"}
NO_ALLOWANCE = {"Leave allowance": 0, "Sick allowance": 0}


def small_need(weekday, minute):
    return 4 if weekday < 5 and 360 <= minute < 840 else 2


def requirements(need=small_need, slot=60):
    rows = [[f"{m // 60:02}:{m % 60:02}", *(need(day, m) for day in range(7))] for m in range(0, 1440, slot)]
    return [["Time", *DAYS], *rows]


def settings(values):
    return [["Setting", "Value"], *map(list, values.items())]


def write_book(path, sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
            for cell in sheet[sheet.max_row] if row else ():
                if cell.data_type == "f":
                    cell.data_type = "s"
    book.save(path)
    return path


def small_input(path, values=(), **sheets):
    usual = {"Start date": START, "Scheme": "Three", **NO_ALLOWANCE, **dict(values)}
    named = {name.replace("_", " "): rows for name, rows in sheets.items()}
    return write_book(
        path, {"Requirements": requirements(), "Shifts": THREE_SHIFTS, "Settings": settings(usual)} | named
    )


DAY_SHIFT, NIGHT_SHIFT = "0700-1900", "1900-0700"
POST_HEADINGS = ["Post", "Days", "From", "To", "Guards", "Relief", "First day", "Last day", "Date"]


def twelves_input(path, values=(), staff=10, posts=()):
    """Two guards round the clock on 12-hour shifts, which takes ten lines. Guard n earns 10 + n."""
    usual = {"Start date": START, "Scheme": "Twelves", "Max hold-over": 0, **NO_ALLOWANCE, **dict(values)}
    people = [[f"Guard {number}", 10 + number] for number in range(1, staff + 1)]
    return write_book(
        path,
        {
            "Posts": [POST_HEADINGS, ["Gate", "Daily", "07:00", "07:00", 2], *posts],
            "Shifts": [["Scheme", "Start", "Hours"], ["Twelves", "07:00", 12], ["Twelves", "19:00", 12]],
            "Settings": settings(usual),
            "Staff": [["Name", "Wage", "First day", "Last day"], *people],
        },
    )


def pay_rows(path):
    table = vlsched_xl.export(path, csv=path.with_suffix(".csv")).files[0]
    return list(csv.DictReader(table.read_text("utf-8-sig").splitlines()))


def on(day):
    return START + timedelta(day)


class Workbook:
    """A schedule, opened to read or mark up. As a context manager it saves on the way out."""

    def __init__(self, path, values=False):
        self.path, self.book = path, openpyxl.load_workbook(path, data_only=values)
        self.rows, self.header = {}, {}
        for sheet in self.book:
            if sheet.title.startswith("Squad ") and sheet.max_row > 5:
                header = next(row for row in sheet.iter_rows() if "ID" in [cell.value for cell in row])
                named = {cell.value: cell.column for cell in header}
                days = [cell.column for cell in header if isinstance(cell.value, datetime)]
                self.header[sheet.title] = header[0].row, named, days
                for row in range(header[0].row + 1, sheet.max_row + 1):
                    if not (guard := sheet.cell(row, named["ID"]).value):
                        break
                    self.rows[guard] = sheet, row

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.book.save(self.path)

    def cell(self, guard, day):
        sheet, row = self.rows[guard]
        _, named, days = self.header[sheet.title]
        return sheet.cell(row, named[day] if isinstance(day, str) else days[day])

    def codes(self):
        return {guard: [self.cell(guard, day).value for day in range(len(self.dates))] for guard in self.rows}

    @property
    def dates(self):
        title, (row, _, days) = next(iter(self.header.items()))
        return [self.book[title].cell(row, column).value.date() for column in days]

    def id_of(self, name):
        return next(guard for guard, typed in self.names().items() if typed == name)

    def by_name(self):
        """Each named person's codes."""
        names = self.names()
        return {names[guard]: codes for guard, codes in self.codes().items() if names[guard] not in (None, "(open)")}

    def open_rows(self):
        return [codes for guard, codes in self.codes().items() if self.names()[guard] == "(open)"]

    def trade(self, one, other):
        """Type each of two names over the other."""
        first, second = self.cell(self.id_of(one), "Name"), self.cell(self.id_of(other), "Name")
        first.value, second.value = other, one

    def entry(self, sheet, first):
        """The cells, by heading, of the row of an input sheet that begins with this value."""
        heading, *rows = self.book[sheet].iter_rows()
        row = next(row for row in rows if row[0].value == first)
        return {title.value: cell for title, cell in zip(heading, row, strict=True)}

    def delete(self, sheet, first):
        self.book[sheet].delete_rows(next(iter(self.entry(sheet, first).values())).row)

    def names(self):
        return {guard: self.cell(guard, "Name").value for guard in self.rows}

    def squads(self):
        return {guard: sheet.title for guard, (sheet, _) in self.rows.items()}

    def working(self, day, code):
        return [guard for guard in self.rows if self.cell(guard, day).value == code]

    def above(self, guard, day, label):
        """The cell in the guard's tab under this day, in the row with this label."""
        sheet, _ = self.rows[guard]
        row = next(cell.row for cell in sheet["A"] if str(cell.value).startswith(label))
        return sheet.cell(row, self.cell(guard, day).column)

    def set(self, name, value):
        row = next(row for row in self.book["Settings"].iter_rows() if row[0].value == name)
        row[1].value = value

    def add(self, sheet, row):
        sheet = self.book[sheet]
        at = max(cell.row for cell in sheet["A"] if cell.value is not None) + 1
        for column, value in enumerate(row, 1):
            if (cell := sheet.cell(at, column, value)).data_type == "f":
                cell.data_type = "s"

    def text(self, sheet):
        return "\n".join(" | ".join(str(v) for v in row if v is not None) for row in self.book[sheet].values)


_CODE = re.compile(r"(\d\d?)(00|15|30|45)(?:-(\d\d?)(00|15|30|45))?(?:\+(\d(?:\.5)?))?")


def minutes_of(code):
    """The start and end of a typed code, in minutes from its midnight."""
    match = _CODE.fullmatch(re.sub("[ :\xa0]", "", re.sub("[–—−‑－]", "-", str(code))))
    if not match or int(match[1]) > 23:
        return None
    start = int(match[1]) * 60 + int(match[2])
    length = (int(match[3]) * 60 + int(match[4]) - start) % 1440 if match[3] else 480
    return (start, start + length + round(float(match[5] or 0) * 60)) if 0 < length <= 960 else None


def count_spare(codes, planned, need, slot, first_weekday=0):
    """On post less the minimum, minute by minute, to the end of the last night as planned."""
    overhang = max([0, *(times[1] - 1440 for line in planned.values() if (times := minutes_of(line[13])))])
    present = []
    for guard in {*codes, *planned}:
        line = planned.get(guard, [None] * 14)
        days = [(-1, line[13]), *enumerate(codes.get(guard, ())), (14, line[0])]
        present.append([(d * 1440 + t[0], d * 1440 + t[1]) for d, code in days if (t := minutes_of(code))])
    return [
        sum(any(a <= at and at + slot <= b for a, b in spells) for spells in present)
        - need((first_weekday + at // 1440) % 7, at % 1440)
        for at in range(0, 14 * 1440 + overhang, slot)
    ]

"""Leave, Staff and Posts in the forms that people publish are read rightly, or stop the run with a question."""

from datetime import date, datetime, time

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from vlsched_xl import InputError
from vlsched_xl.model.period import DateSpan
from vlsched_xl.model.spelling.day_codes import listed_days

from .helpers import DAYS, START, on
from .test_reading import expected, quarters, read_sheets

GATE = [["Post", "Days", "From", "To", "Guards"], ["Gate", "Daily", "06:00", "22:00", 1]]
NAMES = ["Guard One", "Guard Two", "Guard Three"]
STAFF = [["Name"], *([name] for name in NAMES)]


def site(**sheets):
    return read_sheets(**{"Posts": GATE, "Staff": STAFF} | sheets)


def booked(reading):
    return [(e.person, (e.first - START).days, (e.last - START).days, e.code) for e in reading.inputs.leave]


def said(reading):
    return "\n".join(reading.notes)


def names(reading):
    return [person.name for person in reading.inputs.staff]


def weekly_hours(reading):
    return sum(quarters(reading)) / 8


WHO = ["Person", "Employee name", "Staff member", "Officer", "Mitarbeiter", "Nombre del empleado", "Nom", "Salarié"]
ENDS = [
    ("From date", "To date"), ("Date from", "Date to"), ("Start date", "End date"), ("Away from", "Away until"),
    ("Leave starts on", "Leave ends on"), ("First day off", "Last day off"), ("Date (from)", "Date (to)"),
    ("Requested start", "Requested end"), ("Out of office from", "Out of office through"), ("Von", "Bis"),
    ("Urlaubsbeginn", "Urlaubsende"), ("Startdatum", "Enddatum"), ("Erster Tag", "Letzter Tag"), ("Desde", "Hasta"),
    ("Fecha de inicio", "Fecha de fin"), ("Du", "Au"), ("Date de début", "Date de fin"), ("À partir du", "Jusqu'au"),
    ("Trip start", "Trip end"),
]  # fmt: skip
KINDS = ["Leave type", "Reason", "Absence category", "Abwesenheitsart", "Tipo de ausencia", "Motif"]
HARMLESS = [
    ("Employee ID", 1042), ("Date requested", on(-20)), ("Approved by", "A manager"), ("Notes", "back on 9 Jan"),
    ("Department", "Gate"), ("Days remaining", 12), ("Submitted", on(9)), ("Number of days", 3), ("Status", "Approved"),
]  # fmt: skip
STYLES = [
    str,
    str.upper,
    lambda words: words.lower().replace(" ", "_"),
    lambda words: words.title().replace(" ", "") if words.isascii() and "Trip" not in words else words,
    lambda words: f" {words}: ",
]


@pytest.mark.slow
@settings(max_examples=300)
@given(st.randoms(use_true_random=False))
def test_leave_reads_back_under_any_headings_in_any_order(dice):
    first, last = dice.choice(ENDS)
    spelt = dice.choice([lambda day: day, str, lambda day: f"{day:%d.%m.%Y}", lambda day: f"{day:%d %b %Y} 00:00"])
    columns = [(dice.choice(WHO), NAMES[1]), (first, spelt(on(1))), (last, spelt(on(4))), (dice.choice(KINDS), "Sick")]
    columns += dice.sample(HARMLESS, dice.randint(0, 3))
    dice.shuffle(columns)
    style = dice.choice(STYLES)
    rows = [[style(title) for title, _ in columns], [value for _, value in columns]]
    titles = dice.choice([[], [["Staff leave"], []], [["Absences", 2046]]])
    name = dice.choice(["Leave", "Vacation", "Absences", "Time_off", "Urlaubsliste", "Congés", "Leave_2046"])
    reading = site(**{name: titles + rows})
    assert booked(reading) == [(NAMES[1], 1, 4, "SICK")]
    assert f'"{style(last).strip()}" as To' in said(reading)


@pytest.mark.parametrize(
    ("headings", "cells", "last", "note"),
    [
        (["Days"], [5], 5, "calendar days"),
        (["No. of days"], [1.5], 2, "part of a day"),
        (["Duration"], ["2 weeks"], 14, "calendar days"),
        (["Duration (days)"], [3], 3, "calendar days"),
        (["Hours"], [4], 1, "part of a day"),
        (["To", "Days"], [None, 3], 3, "calendar days"),
        (["To", "Working days"], [on(7), 5], 7, '"Working days" as Days'),
        (["Return date"], [on(5)], 4, "up to the return"),
        (["First day back"], [on(5)], 4, "up to the return"),
        (["To", "Back on"], [on(4), on(7)], 6, "up to the return"),
        (["To"], [datetime.combine(on(2), time(23, 59, 59))], 2, '"Name" as Person'),
        (["To"], [datetime.combine(on(2), time(23, 59, 59, 999_000))], 2, '"Name" as Person'),
        (["To"], [f"{on(2)}T12:00:00"], 2, "part of a day"),
        (["To"], [None], 1, "no last day"),
        (["Start time", "End time"], ["09:00", "11:00"], 1, "part of a day"),
        (["Half day"], ["yes"], 1, "part of a day"),
        (["Kind"], ["Half day"], 1, "part of a day"),
        (["Approved days"], [4], 4, "calendar days"),
        (["Planned end"], [on(6)], 6, '"Planned end" as To'),
    ],
)
def test_every_way_to_say_how_long_leave_lasts(headings, cells, last, note):
    reading = site(Leave=[["Name", "From", *headings], [NAMES[0], on(1), *cells]])
    assert booked(reading) == [(NAMES[0], 1, last, "LEAVE")]
    assert note in said(reading)


@pytest.mark.parametrize(
    ("headings", "cells", "message"),
    [
        (["Xyz"], [on(4)], 'C1: "Xyz" holds a later date'),
        ([None], [on(4)], "C1: column C holds a later date"),
        (["Amount"], [4], 'C1: "Amount" holds a number'),
        (["To", "Extended to"], [on(2), on(6)], 'D1: "Extended to" holds a later date'),
        (["Working days"], [10], "C2: 10 working days do not tell"),
        (["Hours"], [40], "C2: 40 hours do not tell"),
        (["Duration"], [8], "C2.*hours or days"),
        (["To", "Days"], [on(1), 5], "D2.*do not fit"),
        (["End date"], ["until further notice"], "C2.*not a date"),
        (["To"], ["5-18 Jan"], "C2.*not a date"),
        (["Status"], ["Escalated"], "C2.*does not say whether"),
        (["Status"], [0], "C2.*does not say whether"),
        (["Answer"], ["Rejected"], "C1.*reads like a status"),
        (["Months"], [1], "C1.*how long"),
        (["How long"], ["two weeks"], "C1.*how long"),
        (["Days certified"], [4], "C1.*how long"),
        (["Repeats"], ["every Tuesday"], "C1.*recurs"),
        (["Period"], ["5 - 8 Jan"], "C1.*could be the end"),
        (["To", "Training start"], [on(2), on(6)], "D1.*later date"),
    ],
)
def test_a_column_that_could_change_the_leave_stops_the_run(headings, cells, message):
    with pytest.raises(InputError, match=f"Leave!{message}"):
        site(Leave=[["Name", "From", *headings], [NAMES[0], on(1), *cells]])
    if headings[-1] not in ("End date", "To"):
        noted = [*headings[:-1], f"Note {headings[-1]}"]
        assert booked(site(Leave=[["Name", "From", *noted], [NAMES[0], on(1), *cells]]))


@pytest.mark.parametrize(
    ("heading", "counts", "skipped"),
    [
        ("Status", ["Approved", "TAKEN", None, "Cancellation pending"], ["Rejected", "Canceled", "Not approved"]),
        ("Request status", ["approved by HR"], ["Pending approval", "To be approved", "Withdrawn"]),
        ("Status", ["genehmigt"], ["abgelehnt", "storniert", "beantragt", "nicht genehmigt"]),
        ("Estado", ["Aprobada"], ["Rechazada", "Pendiente"]),
        ("Statut", ["Validé"], ["Refusé", "Annulée", "En attente"]),
        ("Approved?", ["yes", True, "x"], ["no", False]),
        ("Cancelled", ["no", None], ["yes"]),
        ("Cancelled on", [None], [on(-3)]),
    ],
)
def test_only_leave_that_stands_is_booked_and_the_rest_is_named(heading, counts, skipped):
    rows = [[NAMES[0], on(1), on(2), status] for status in counts]
    rows += [["Not on Staff", on(1), on(2), status] for status in skipped]
    reading = site(Leave=[["Person", "From", "To", heading], *rows])
    assert booked(reading) == [(NAMES[0], 1, 2, "LEAVE")] * len(counts)
    assert said(reading).count("Not on Staff (Leave!A") == len(skipped)


def test_a_bare_date_beside_a_requested_one_is_asked_about():
    with pytest.raises(InputError, match=r"C1.*Date requested"):
        site(Leave=[["Date", "Name", "Date requested"], [on(-20), NAMES[0], on(1)]])


@pytest.mark.parametrize("reason", ["Flight cancelled, stuck abroad", "Licence revoked"])
def test_a_reason_is_no_status(reason):
    assert booked(site(Leave=[["Name", "From", "Reason"], [NAMES[0], on(1), reason]])) == [(NAMES[0], 1, 1, "LEAVE")]


def test_sickness_with_no_end_is_never_passed_over():
    headings = ["Name", "From", "To", "Kind"]
    assert "taken as over" in said(site(Leave=[headings, [NAMES[0], on(-3), None, "Sick"]]))
    with pytest.raises(InputError, match=r"C2.*still going on"):
        site(Leave=[headings, [NAMES[0], on(-3), None, "Long-term sick"]])


@pytest.mark.parametrize("name", ["Vacant", "TBD", "Vacancy 2", "Total: 3"])
def test_a_placeholder_on_staff_is_not_taken_for_a_guard(name):
    with pytest.raises(InputError, match=r"Staff!A5.*looks like no person"):
        site(Staff=[*STAFF, [name]])


def test_pay_that_is_not_by_the_hour_is_asked_about():
    with pytest.raises(InputError, match=r"Staff!C1.*not by the hour"):
        site(Staff=[["Name", "Pay rate", "Pay type"], [NAMES[0], 800, "Weekly"], [NAMES[1], 15, "Hourly"]])


def test_whole_words_decide_the_kind():
    sick = ["Sick", "sick_leave", "Medical", "Ill", "Illness (certified)", "Krankheit", "Enfermedad", "Arrêt maladie"]
    other = ["Military drill", "Skills training", "Goodwill day", "Non-medical", "Homesick", None]
    reading = site(Leave=[["Person", "From", "Kind"], *([NAMES[0], on(1), kind] for kind in sick + other)])
    assert [entry.code for entry in reading.inputs.leave] == ["SICK"] * len(sick) + ["LEAVE"] * len(other)


@pytest.mark.parametrize(
    ("sheets", "message"),
    [
        (
            {"Leave": [["Employee", "When", "Type"], [NAMES[0], on(1), "x"]]},
            'Leave!A1: the column From is missing.*"When"',
        ),
        ({"Leave": [["Xyz", "From", "To"], [NAMES[0], on(1), on(2)]]}, "the column Person is missing"),
        ({"Posts": [["Post", "From", "Guards"], ["Gate", "06:00", 1]]}, "the column To is missing"),
        ({"Staff": [["Xyz", "Position"], [NAMES[0], "Guard"], [NAMES[1], "Patrol"]]}, "A1: the column Name is missing"),
    ],
)
def test_a_missing_column_is_named(sheets, message):
    with pytest.raises(InputError, match=message):
        site(**sheets)


@pytest.mark.parametrize(
    "headings",
    [
        ["First name", "Last name"], ["FirstName", "Surname"], ["given_name", "family_name"], ["First", "Last"],
        ["Vorname", "Name"], ["Vorname", "Nachname"], ["Nombre", "Apellidos"], ["Prénom", "Nom"],
    ],
)  # fmt: skip
@pytest.mark.parametrize("turned", [False, True])
def test_first_and_last_names_are_joined(headings, turned):
    rows = [[*headings, "Position"], ["Guard", "One", "Guard"], ["Guard", "Two", "Dispatcher"]]
    leave = [["Name", "From"], ["Two, Guard", on(1)]]
    reading = site(Staff=[["Staff"], *(row[::-1] if turned else row for row in rows)], Leave=leave)
    assert (names(reading), booked(reading)) == (NAMES[:2], [(NAMES[1], 1, 1, "LEAVE")])


def test_a_staff_list_with_a_personnel_file_in_it_still_builds():
    headings = ["No.", "Name", "Date of birth", "Hire date", "Licence end date", "Team", "Status", "Contract end"]
    rows = [
        [1, NAMES[0], date(1990, 1, 1), "01/02/2019", on(3), "Blue", "Full-time", "permanent"],
        [2, NAMES[1], date(1991, 1, 1), on(2), on(400), "Green", "Active", on(9)],
        [3, NAMES[2], date(1992, 1, 1), "01/03/2019", on(400), "Blue", "Terminated", None],
    ]
    reading = site(Staff=[headings, *rows], Leave=[["Name", "From"], [NAMES[2], on(1)]])
    assert [person.service for person in reading.inputs.staff] == [DateSpan(), DateSpan(on(2), on(9))]
    assert "no dates to go by: Guard Three (Staff!B4)" in said(reading)


def test_someone_on_leave_by_their_status_is_not_counted_as_present():
    staff = [["Name", "Status"], [NAMES[0], "On leave"], [NAMES[1], "Maternity"], [NAMES[2], None]]
    assert names(site(Staff=staff, Leave=[["Person", "From", "To"], [NAMES[1], on(0), on(5)]])) == NAMES[1:]
    with pytest.raises(InputError, match=r"Staff!B1.*Secondment until"):
        site(Staff=[["Name", "Secondment until"], [NAMES[0], on(4)]])


@pytest.mark.parametrize("name", ["Employees", "Personnel", "Staff_list", "Mitarbeiter", "Empleados", "Employés"])
@pytest.mark.parametrize("template", [{}, {"Staff": [["Name", "Wage"]]}])
def test_staff_by_another_name(name, template):
    reading = read_sheets(Posts=GATE, **template, **{name: STAFF})
    assert (names(reading), reading.kept.others) == (NAMES, [])
    assert "was read as Staff" in said(reading)


def test_every_sheet_that_is_not_read_is_named():
    leave = [["Name", "From", "To"], [NAMES[0], on(1), on(2)]]
    reading = site(
        Leave=leave,
        Vacation=leave,
        Budget=[["Radios", 3]],
        Call_log=[["Time", "Calls"], ["08:00", 40], ["09:00", 50]],
        Sick_history=[["Date", "Rate"], [on(-9), "4%"]],
    )
    assert weekly_hours(reading) == 112
    assert all(f'"{name}"' in said(reading) for name in ("Vacation", "Budget", "Call log", "Sick history"))
    assert booked(site(Holidays=[["Name", "Date"], ["New Year", on(0)]])) == []
    with pytest.raises(InputError, match=r"Vacation.*Absences.*could each be Leave"):
        site(Vacation=leave, Absences=leave)


@pytest.mark.parametrize(
    "headings",
    [
        ["Post name", "Days of week", "Start time", "End time", "No. of officers"],
        ["location", "weekdays", "time_from", "time_to", "guards_required"],
        ["Site", "Days open", "Opens", "Closes", "# Staff"],
        ["Posten", "Wochentage", "Beginn", "Ende", "Anzahl Mitarbeiter"],
        ["Puesto", "Días", "Hora de inicio", "Hora de fin", "Nº de vigilantes"],
        ["Poste", "Jours", "De", "À", "Nombre d'agents"],
    ],
)
def test_posts_under_other_headings(headings):
    reading = read_sheets(Posts=[["No.", *headings], [7, "Gate", "Mon-Fri", "08:00", "17:00", 3]])
    assert quarters(reading) == expected(lambda day, minute: 3 * (day < 5 and 480 <= minute < 1020))
    assert f'"{headings[-1]}" as Guards' in said(reading)


@pytest.mark.parametrize(
    ("typed", "days"),
    [
        ("MWF", "024"), ("MTWRF", "01234"), ("MTWThF", "01234"), ("TR", "13"), ("TTh", "13"), ("M/W/F", "024"),
        ("SaSu", "56"), ("MTWTFSS", "0123456"), ("M-Th", "0123"), ("-T-T---", "13"), ("LMXJV", "01234"),
        ("L-V", "01234"), (12345, "01234"), ("12345", "01234"), (67.0, "56"), ("1-5", "01234"), ("1,3,5", "024"),
        ("1111100", "01234"), ("....567", "456"), ("24/7", "0123456"),
    ],
)  # fmt: skip
def test_days_as_timetables_abbreviate_them(typed, days):
    assert listed_days(typed) == tuple(map(int, days))


@pytest.mark.parametrize("typed", ["T", "S", "MT", "MF", 5, "54321", "012345", 1.5])
def test_days_that_could_be_others_are_refused(typed):
    with pytest.raises(InputError, match="Posts!B2"):
        read_sheets(Posts=[GATE[0], ["Gate", typed, "06:00", "14:00", 1]])


@pytest.mark.parametrize(
    ("headings", "cells", "hours"),
    [
        (["From", "To"], ["24 hours", None], 168),
        (["From", "To"], ["24/7", "24/7"], 168),
        (["From", "To"], ["24 hrs", None], 168),
        (["From", "To"], [datetime(2046, 7, 24), None], 168),
        (["From", "To"], ["06:00", "24 hours"], 168),
        (["From", "To"], ["06:00", "24h"], 126),
        (["Days", "From", "To"], ["24/7", None, None], 168),
        (["Days", "From", "To"], ["MWF", "24 Hours", None], 72),
        (["Hours"], ["24x7"], 168),
        (["Days", "Hours"], ["Sat-Sun", "8am–4pm"], 16),
        (["Hours"], ["Mon-Fri 08:00-17:00"], 45),
        (["Start", "Duration"], ["06:00", 10], 70),
        (["From", "To", "Hours"], ["06:00", "14:00", 56], 56),
        (["From", "To", "Guard"], ["06:00", "14:00", NAMES[0]], 56),
        (["From", "To", *"MTWTFSS"], ["06:00", "14:00", "x", None, "x"], 16),
    ],
)
def test_a_posts_hours_in_any_form(headings, cells, hours):
    assert weekly_hours(read_sheets(Posts=[["Post", *headings], ["Gate", *cells]])) == hours


@pytest.mark.parametrize(
    ("headings", "cells", "dates"),
    [
        (["Event date", "From", "To"], [on(5), "14:00", "22:00"], (5, 5)),
        (["Start", "End"], [datetime.combine(on(5), time(14)), datetime.combine(on(5), time(22))], (5, 5)),
        (["Start", "End"], [f"{on(5)} 14:00", f"{on(5)} 22:00"], (5, 5)),
        (["From", "To", "Start time", "End time"], [on(2), on(30), "14:00", "22:00"], (2, 30)),
        (["From", "To", "Valid from", "Valid until"], ["14:00", "22:00", on(2), on(30)], (2, 30)),
    ],
)
def test_a_posts_dates_in_any_form(headings, cells, dates):
    (post,) = read_sheets(Posts=[["Post", *headings], ["Concert", *cells]]).inputs.posts
    assert (post.start, post.length, post.dates) == (840, 480, DateSpan(*map(on, dates)))


@pytest.mark.parametrize(
    ("heading", "cell", "message"),
    [
        ("Armed officers", 2, "needed too"),
        ("Weekend", 2, "needed too"),
        ("Xyz", on(3), "holds dates"),
        ("Second start", "23:00", "second set of times"),
        ("Door", "Closed", "reads like a status"),
        ("Dog handlers", 1, "needed too"),
        ("Saturday", "08:00-12:00", "second set of times"),
        ("Armed?", "yes", "what a guard must have"),
        ("Licence", "armed", "what a guard must have"),
        ("Licence type", "door", "what a guard must have"),
        ("Certification", "first aid", "what a guard must have"),
    ],
)
def test_a_column_that_could_change_a_post_stops_the_run(heading, cell, message):
    with pytest.raises(InputError, match=f"Posts!F1.*{message}"):
        read_sheets(Posts=[[*GATE[0], heading], [*GATE[1], cell]])


@pytest.mark.parametrize(
    ("headings", "cells"),
    [(["Male guards", "Female"], [2, 3]), (["FTE", "Qty"], [4.2, 1]), (["Guards", "Sat"], [1, "x"])],
)
def test_the_rest_of_a_posts_people_or_days_is_asked_about(headings, cells):
    with pytest.raises(InputError, match="Posts!F1"):
        read_sheets(Posts=[[*GATE[0][:4], *headings], ["Gate", "Mon-Fri", "08:00", "16:00", *cells]])


@pytest.mark.parametrize("heading", ["Licence required", "Qualification"])
def test_a_posts_skill_under_other_headings(heading):
    assert read_sheets(Posts=[[*GATE[0], heading], [*GATE[1], "armed"]]).inputs.posts[0].skill == "armed"


def test_a_second_column_of_skills_is_asked_about():
    with pytest.raises(InputError, match=r"Posts!G1.*what a guard must have"):
        read_sheets(Posts=[[*GATE[0], "Skill", "Licence"], [*GATE[1], None, "armed"]])


@pytest.mark.parametrize(("heading", "cell"), [("Armed?", "no"), ("Licence no.", "AB-12"), ("Licence expiry", on(400))])
def test_a_column_on_licences_that_asks_for_none_is_only_named(heading, cell):
    assert f'no effect: "{heading}"' in said(read_sheets(Posts=[[*GATE[0], heading], [*GATE[1], cell]]))


def with_skills(asked, *held):
    staff = [["Name", "Skills"], *map(list, zip(NAMES, held, strict=False))]
    return read_sheets(Posts=[[*GATE[0], "Skill"], [*GATE[1], asked]], Staff=staff)


def test_skills_that_look_alike_are_two_once_a_cell_lists_both():
    staff = with_skills("driver", "driver, diver", "diver").inputs.staff
    assert [len(person.licences) for person in staff] == [1, 0]
    assert 'has the skill "diver", so its posts are short' in said(with_skills("driver, diver", "driver"))


@pytest.mark.parametrize("skills", [("driver", "driver", "diver"), ("diver", "driver")])
def test_the_refusal_of_a_skill_that_looks_like_another_gives_a_way_out(skills):
    with pytest.raises(InputError, match="If they are two skills, add a word"):
        with_skills(*skills)
    assert with_skills(*("rescue diver" if skill == "diver" else skill for skill in skills))


def test_a_request_with_a_blank_status_is_not_called_leave():
    reading = site(Requests=[["Person", "From", "Wish", "Status"], [NAMES[0], on(1), "OFF"]])
    assert (len(reading.inputs.staff[0].terms.requests), "Leave" in said(reading)) == (1, False)


@pytest.mark.parametrize("initials", ["MTWTFSS", "LMXJVSD", "MDMDFSS"])
def test_ticks_under_initials_are_days(initials):
    rows = [["Post", "From", "To", *initials], ["Gate", "08:00", "16:00", None, "x", None, "x", None, None, "x"]]
    assert read_sheets(Posts=rows).inputs.posts[0].weekdays == (1, 3, 6)


def test_closed_posts_are_left_out_and_named():
    reading = read_sheets(Posts=[[*GATE[0], "Active"], [*GATE[1], "yes"], ["Dock", *GATE[1][1:], "no"]])
    assert (weekly_hours(reading), "Dock (Posts!A3)" in said(reading)) == (112, True)


def test_blank_days_under_filled_ones():
    def posts(*rows):
        return read_sheets(Posts=[["Post", "Days", "From", "To"], *([*row, "10:00", "18:00"] for row in rows)])

    dittos = posts(["North", "Sat"], ["South", None], ["North", "Sun"], ["South", None])
    assert (weekly_hours(dittos), "same as above" in said(dittos)) == (32, True)
    daily = posts(["Office", "Mon-Fri"], ["Gate", None])
    assert (weekly_hours(daily), "means every day" in said(daily)) == (96, True)
    with pytest.raises(InputError, match=r"Posts!B3.*every day or the same as above"):
        posts(["North", "Sat"], ["South", None], ["East", "Sun"], ["West", None])


def early(day, minute):
    return (2 + day) * (day < 3 and 480 <= minute < 600)


STAMPS = [
    lambda day, minute: f"{DAYS[day]} {minute // 60:02}:{minute % 60:02}",
    lambda day, minute: f"{['Lun', 'Mar', 'Mié'][day]} {minute // 60:02}:{minute % 60:02}",
    lambda day, minute: f"{DAYS[day]}_{minute // 60:02}{minute % 60:02}",
    lambda day, minute: f"{minute // 60}:{minute % 60:02} am {DAYS[day]}",
    lambda day, minute: f"{DAYS[day]}, {minute // 60}:{minute % 60:02}–{(minute + 30) // 60}:{(minute + 30) % 60:02}",
    lambda day, minute: f"{on(day):%d.%m.%Y} {minute // 60}:{minute % 60:02}",
    lambda day, minute: datetime.combine(on(day), time(*divmod(minute, 60))),
]


@pytest.mark.parametrize("stamp", STAMPS)
@pytest.mark.parametrize("headings", [[], [["Slot", "Agents needed"]]])
@pytest.mark.parametrize("across", [False, True])
def test_a_day_and_a_time_in_one_cell(stamp, headings, across):
    rows = headings + [[stamp(day, minute), early(day, minute)] for day in range(3) for minute in range(480, 600, 30)]
    rows = [list(row) for row in zip(*rows, strict=True)] if across else rows
    assert quarters(read_sheets(Sheet1=rows)) == expected(early)


def per_day(*titles):
    return [cell for day in DAYS[:3] for cell in (title.format(day) or None for title in titles)]


def beside(*makers):
    return [[make(day, hour) for day in range(3) for make in makers] for hour in (8, 9)]


def hour_of(_, hour):
    return time(hour)


def calls(day, hour):
    return 40.5 + day + hour


def agents(day, hour):
    return early(day, hour * 60)


@pytest.mark.parametrize(
    "rows",
    [
        [per_day("Hour", "{}", "Agents"), *beside(hour_of, calls, agents)],
        [["Time", *per_day("{}", "{}")], [None, *per_day("Calls", "Agents")],
         *([time(8 + at), *row] for at, row in enumerate(beside(calls, agents)))],
        [["Time", *per_day("{}", "")], [None, *per_day("Calls", "Agents")],
         *([time(8 + at), *row] for at, row in enumerate(beside(calls, agents)))],
        [["Day", "Interval", "Calls", "Required agents"],
         *([DAYS[d], f"0{h}:00-{h + 1:02}:00", 40, agents(d, h)] for d in range(3) for h in (8, 9))],
        [["day_of_week", "start_time", "end_time", "min_staff"],
         *([DAYS[d], "8:00", "10:00", 2 + d] for d in range(3))],
        [["Mon 8-10", "Tue 8-10", "Wed 8-10"], [2, 3, 4]],
    ],
)  # fmt: skip
def test_people_are_told_from_the_numbers_beside_them(rows):
    assert quarters(read_sheets(Sheet1=rows)) == expected(early)


def test_tables_side_by_side_keep_their_own_times():
    rows = [["Time", "Mon-Fri", "Time", "Sat-Sun"], ["08:00", 2, "10:00", 1], ["09:00", 2, None, None]]
    need = expected(lambda day, minute: 2 * (480 <= minute < 600) if day < 5 else int(600 <= minute < 660))
    assert quarters(read_sheets(Sheet1=rows)) == need


@pytest.mark.parametrize("heading", ["Break (min)", "Calls", "Hours", "Number of calls", "Staff cost", "No.", "Xyz"])
def test_a_lone_column_of_other_numbers_is_no_head_count(heading):
    with pytest.raises(InputError, match="D1: there is no column of people"):
        read_sheets(Sheet1=[["Shift", "Start", "End", heading], ["Early", "06:00", "14:00", 30]])


@pytest.mark.parametrize("heading", [None, "Dispatchers", "Min", "No. required", "Staff per hour", "Personalbedarf"])
def test_a_lone_column_is_the_head_count_if_its_heading_allows(heading):
    assert weekly_hours(read_sheets(Requirements=[["Time", heading], ["24 hours", 2]])) == 336


def test_whole_numbers_beside_agents_are_asked_about():
    with pytest.raises(InputError, match=r'either "Mon" or "Agents"'):
        read_sheets(Sheet1=[per_day("Hour", "{}", "Agents"), *beside(hour_of, lambda *_: 40, agents)])


def test_a_column_headed_max_is_no_day():
    assert weekly_hours(read_sheets(Requirements=[["Time", "Min", "Max"], ["08:00", 2, 4], ["09:00", 2, 4]])) == 28


def test_tables_under_the_names_of_days_are_not_taken_for_every_day():
    headings = ["Time", "Guards"]
    with pytest.raises(InputError, match=r"A4.*Sat-Sun.*no column of days"):
        read_sheets(Requirements=[["Mon-Fri"], headings, ["08:00-16:00", 2], ["Sat-Sun"], headings, ["16:00-20:00", 1]])

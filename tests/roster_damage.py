"""What real files have that a tidy one has not. Each function takes a `Writer`, and returns its sheets."""

from datetime import timedelta

_LIKE_OTHER_WORDS = ["May", "April", "June", "Friday", "August", "Alfa Day", "Kilo March", "Lima Ward", "Sam", "Dom"]


def _replaced(sheets, change):
    return {name: [list(map(change, row)) for row in rows] for name, rows in sheets.items()}


def _rename(writer, names):
    rota = writer.rota
    new = dict(zip(rota.names, names, strict=False))
    rota.names = [new.get(name, name) for name in rota.names]
    rota.cells = {(new.get(name, name), on): code for (name, on), code in rota.cells.items()}


def _without(writer, names):
    """Lines that are numbered would be read by their numbers."""
    writer.extras -= {"padding", "numbers"}
    return _replaced(writer.sheets(), lambda value: None if _holds_only(value, names) else value)


def _holds_only(value, names):
    if not isinstance(value, str):
        return False
    for between in (" / ", "\n", "; "):
        value = value.replace(between, ", ")
    return set(value.split(", ")) <= set(names)


def no_names(writer):
    return _without(writer, writer.rota.names)


def no_names_and_no_heading(writer):
    return _without(writer, [*writer.rota.names, writer.heading["name"]])


def one_name_missing(writer):
    """From a row right under another's, where it could be taken for that person's second row."""
    writer.layout = writer.rng.choice(["names down", "names across"])
    writer.extras -= {"blank rows", "teams", "repeats", "hours rows", "names again"}
    return _without(writer, [writer.rng.choice(writer.rota.names[1:])])


def names_like_other_words(writer):
    _rename(writer, writer.rng.sample(_LIKE_OTHER_WORDS, min(len(writer.rota.names) - 1, 5)))
    return writer.sheets()


def staff_known_by_number(writer):
    first = writer.rng.choice([101, 500, 1200, 70001])
    _rename(writer, [str(first + 5 * place) for place in range(len(writer.rota.names))])
    writer.extras -= {"no corner", "padding"}
    numbers = {name: int(name) for name in writer.rota.names}
    return _replaced(writer.sheets(), lambda value: numbers.get(value, value))


def blocks_of_any_length(writer):
    writer.parts = "weeks"
    writer.days_of_a_block = writer.rng.choice([7, 10, 14])
    writer.days_of_first_block = writer.rng.choice([1, 2, 3, 4, *[writer.days_of_a_block] * 4])
    if len(writer.rota.dates) < 14:
        writer.days_of_first_block = 7
    return writer.sheets()


def title_of_another_month(writer):
    writer.extras.add("title")
    writer.parts, writer.date_style = "whole", writer.rng.choice(["date", "iso", "words"])
    sheets = writer.sheets()
    before = writer.rota.dates[0] - timedelta(70)
    if writer.layout != "list":
        sheets["Sheet1"][0] = [f"{writer.heading['title']} {writer.language.months[before.month - 1]} {before.year}"]
    return sheets


def old_roster_beside_it(writer):
    """It has no dates, so it is not read as duties; and it must not be read as a legend."""
    rng, words = writer.rng, list(writer.language.words.values())
    rows = [[name, rng.choice(list(writer.rota.shifts)), rng.choice(words)] for name in writer.rota.names]
    return writer.sheets() | {"Past": [[None, 2041, 2042], *rows]}


def list_of_choices(writer):
    choices = [*writer.rota.shifts, writer.language.words["OFF"]]
    return writer.sheets() | {"Lists": writer.rng.choice([[choices], [[choice] for choice in choices]])}


def remarks_after_names(writer):
    writer.layout, writer.extras = "duties across", writer.extras - {"padding"}
    names, rng = writer.rota.names, writer.rng
    remarked = {name: f"{name} (for {rng.choice(names)})" for name in names}
    return _replaced(writer.sheets(), lambda value: remarked.get(value, value) if rng.random() < 0.2 else value)


# These leave no doubt, so the roster must be read.
HARMLESS = (
    names_like_other_words,
    staff_known_by_number,
    blocks_of_any_length,
    old_roster_beside_it,
    list_of_choices,
    remarks_after_names,
)
HARMFUL = (no_names, no_names_and_no_heading, one_name_missing, title_of_another_month)

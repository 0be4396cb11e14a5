"""The columns that each list sheet may have, and the headings by which they are known."""

from dataclasses import dataclass

from ...model.spelling.amounts import money
from ...model.spelling.times import means_all_week
from ...model.spelling.values import Value, folded
from ...model.spelling.words import Words, word_set
from ..layout import (
    HISTORY,
    IN_THE_LEGEND,
    LEAVE,
    MEANS,
    OCCURS,
    POSTS,
    REQUESTS,
    SETTINGS,
    SHIFTS,
    SKILL,
    SKILLS,
    STAFF,
)
from . import vocabulary as v
from .contents import Test, is_count, is_date, is_days, is_plain_date, is_time, is_words, is_yes_or_no
from .log import fits

FIRST_NAME, LAST_NAME = "First name", "Last name"
# Above this, a column that is not headed Wage more likely holds pay by the week or the month.
_HIGHEST_HOURLY_WAGE = 300


@dataclass(frozen=True)
class Phrase:
    """A heading with a word of each meaning that it `needs`, and no others but those that it `allows`."""

    needs: tuple[Words, ...]
    allows: Words

    def strangers(self, words: Words) -> Words | None:
        """The words that are left over; None if one that it needs is missing."""
        if not all(words & meaning for meaning in self.needs):
            return None
        return words.difference(self.allows, *self.needs)


def _phrase(*needs: Words | str, allows: Words | str = "") -> Phrase:
    def as_words(given: Words | str) -> Words:
        return word_set(given) if isinstance(given, str) else given

    return Phrase(tuple(map(as_words, needs)), as_words(allows))


@dataclass(frozen=True)
class Column:
    name: str
    # The likeliest first.
    phrases: tuple[Phrase, ...] = ()
    # Tells between columns that have the same words over them.
    holds: Test | None = None
    # A vital column is taken even if its cells are unreadable, so that they are reported. The first of its
    # phrases also does with words that are not known, if the cells are right.
    vital: bool = False

    @property
    def takes_unknown_words(self) -> bool:
        """Any cells would pass for names, so nothing could confirm such a guess."""
        return self.vital and self.holds is not is_words


def _column(name: str, *phrases: Phrase, holds: Test | None = None, vital: bool = False) -> Column:
    return Column(name, phrases, holds, vital)


def _is_time_of_day(value: Value) -> bool:
    return means_all_week(value) or (not is_plain_date(value) and (is_time(value) or is_date(value)))


def _is_money(value: Value) -> bool:
    return fits(money, value) and money(value) <= _HIGHEST_HOURLY_WAGE


def _is_letter(value: Value) -> bool:
    letters = folded(value).removeprefix("squad ").removeprefix("team ")
    return len(letters) <= 2 and letters.isalpha()


_ON_A_DAY = v.DATE | v.DAY
_AT_A_TIME = v.TIME | v.HOURS | v.SHIFT | v.POST | v.DATE | v.WORKING
_OF_LEAVE = v.LEAVE | v.REQUEST | v.SLOT | v.TIME | v.SHIFT | {"office"}
_OF_SERVICE = _ON_A_DAY | v.EMPLOYMENT | v.WORKING | v.PEOPLE | {"service", "available", "active", "effective"}
_OF_A_POST = _ON_A_DAY | v.VALID | v.POST | v.EMPLOYMENT | {"open", "event"}
_OF_AN_AMOUNT = _OF_LEAVE | v.NUMBER | v.TOTAL | word_set("taken approved applied booked granted")
_OF_A_CONTRACT = v.EMPLOYMENT | v.WORKING | {"contracted", "par"}
_OF_A_PERSON = v.PEOPLE | v.FULL | {"team", "security"}

_NAME_PARTS = (
    _column(
        FIRST_NAME,
        _phrase(v.GIVEN_NAME | v.FIRST | {"f"}, allows=v.NAME | _OF_A_PERSON),
        _phrase("fname"),
        holds=is_words,
    ),
    _column(
        LAST_NAME,
        _phrase(v.FAMILY_NAME | v.LAST, allows=v.NAME | v.FIRST - {"first"} | _OF_A_PERSON),
        _phrase("lname"),
        holds=is_words,
    ),
)
_WHOLE_NAME = (
    _phrase(v.NAME, allows=_OF_A_PERSON),
    _phrase(v.NAME | v.GIVEN_NAME, v.GIVEN_NAME | v.FAMILY_NAME, v.NAME | v.FAMILY_NAME, allows="y und et"),
    _phrase(v.FIRST, v.LAST, v.NAME),
    _phrase(v.PEOPLE, allows=_OF_A_PERSON | {"absent"}),
)
_DAYS_OF_THE_WEEK = _column(
    "Days",
    _phrase(v.DAYS | v.DAY | v.WEEKDAY, allows=v.WEEK | v.WORKING | v.NEED | v.VALID | v.SHIFT | {"open", "manned"}),
    holds=is_days,
    vital=True,
)

LISTS: dict[str, tuple[Column, ...]] = {
    POSTS: (
        _column(
            "Post",
            _phrase(v.POST, allows=v.NAME | v.SHIFT | {"title", "description", "security", "guard"}),
            _phrase(v.NAME),
            _phrase(v.PLACE, allows=v.NAME | v.POST),
            _phrase(v.POST, v.ID | v.NUMBER),
        ),
        _DAYS_OF_THE_WEEK,
        _column("From", _phrase(v.START | {"open"}, allows=_AT_A_TIME), holds=_is_time_of_day, vital=True),
        _column("To", _phrase(v.END | {"close"}, allows=_AT_A_TIME), holds=_is_time_of_day, vital=True),
        _column(
            "Guards",
            _phrase(v.PEOPLE, allows=v.NUMBER | v.NEED | v.SHIFT | v.POST | {"min", "security", "level", "by"}),
            _phrase(v.NEED | {"min"}, allows=v.NUMBER),
            _phrase(v.NUMBER - v.ROW_NUMBER),
            holds=is_count,
            vital=True,
        ),
        _column("Relief", _phrase("relief ablosung relevo releve", allows=v.NEED | {"break"}), holds=is_yes_or_no),
        _column("First day", _phrase(v.START, allows=_OF_A_POST), holds=is_date),
        _column("Last day", _phrase(v.END, allows=_OF_A_POST), holds=is_date),
        _column("Date", _phrase(_ON_A_DAY, allows=v.SHIFT | v.POST | {"event"}), holds=is_date),
        _column("Hours", _phrase(v.HOURS | v.TIME | v.LENGTH, allows=v.SHIFT | v.POST | v.NEED | {"open", "opening"})),
        _column(SKILL, _phrase(v.SKILL, allows=v.NEED | v.POST), _phrase(v.LICENCE, v.NEED), holds=is_words),
    ),
    SHIFTS: (
        _column("Scheme", _phrase("scheme plan schema modell esquema", allows=v.NAME)),
        _column("Start", _phrase(v.START, allows=_AT_A_TIME), holds=_is_time_of_day, vital=True),
        _column("Hours", _phrase(v.HOURS | v.LENGTH, allows=v.SHIFT | v.NUMBER), vital=True),
        _DAYS_OF_THE_WEEK,
        _column("Premium", _phrase("premium zuschlag recargo prime majoration", allows="% pay"), holds=is_count),
        _column("End", _phrase(v.END, allows=_AT_A_TIME), holds=_is_time_of_day, vital=True),
        _column("Code", _phrase("code abbreviation kurzel codigo", allows=v.SHIFT), holds=is_words),
        _column(MEANS),
        _column(OCCURS),
        _column(IN_THE_LEGEND),
    ),
    SETTINGS: (
        _column(
            "Setting", _phrase("settings parameter option einstellung ajuste parametro parametre"), _phrase("name")
        ),
        _column("Value", _phrase("values wert valor valeur")),
        _column("Help"),
    ),
    STAFF: (
        _column("Name", *_WHOLE_NAME, holds=is_words, vital=True),
        _column(
            "Wage",
            _phrase("wage pay rate stundensatz", allows=v.HOURS | v.TIME | {"base"}),
            _phrase("lohn salario sueldo tarifa salaire taux", v.HOURS | v.TIME, allows="par"),
            holds=_is_money,
        ),
        _column(
            "Supervisor",
            _phrase(
                "supervisor lead leader schichtleiter teamleiter jefe chef superviseur", allows="team shift equipe"
            ),
            holds=is_yes_or_no,
        ),
        _column("Squad", _phrase("squad team gruppe equipo equipe", allows=v.NAME), holds=_is_letter),
        _column(
            "Prefers", _phrase("prefers preferred preference", allows=v.TIME | v.DAY | v.SHIFT), _phrase(v.TIME, v.DAY)
        ),
        _column("First day", _phrase(v.START | v.JOINING, allows=_OF_SERVICE), holds=is_date),
        _column(
            "Last day",
            _phrase(v.END - v.LAST | v.LEAVING, allows=_OF_SERVICE),
            _phrase(v.LAST, v.DAY, allows=_OF_SERVICE),
            _phrase("contract", "expiry expires expiration", allows=_ON_A_DAY),
            holds=is_date,
        ),
        _column(
            "Hours a week",
            _phrase(v.HOURS, v.WEEK, allows=_OF_A_CONTRACT),
            _phrase(v.HOURS, "contract contracted", allows=v.WORKING),
        ),
        _column(
            "Unavailable",
            _phrase("unavailable unavailability indisponible indisponibilite", allows=v.DAYS | v.TIME),
            _phrase("not nicht no", "available verfugbar disponible", allows=v.DAYS | v.TIME),
            _phrase("cannot", v.WORKING),
        ),
        _column(SKILLS, _phrase(v.SKILL, allows=v.LICENCE | {"held"}), _phrase("licences licenses")),
        *_NAME_PARTS,
    ),
    REQUESTS: (
        _column("Person", *_WHOLE_NAME, _phrase("id", allows=v.PEOPLE), holds=is_words, vital=True),
        _column("From", _phrase(v.START, allows=_ON_A_DAY), _phrase(_ON_A_DAY), holds=is_date, vital=True),
        _column("To", _phrase(v.END, allows=_ON_A_DAY), holds=is_date, vital=True),
        _column("Wish", _phrase("wish wishes wants wunsch deseo souhait request", allows=v.SHIFT), _phrase(v.SHIFT)),
        _column("Must", _phrase("must mandatory binding muss obligatorio obligatoire")),
        *_NAME_PARTS,
    ),
    LEAVE: (
        _column("Person", *_WHOLE_NAME, _phrase("id", allows=v.PEOPLE), holds=is_words, vital=True),
        _column(
            "From",
            _phrase(v.START, allows=_ON_A_DAY | _OF_LEAVE),
            _phrase(_ON_A_DAY, allows=v.LEAVE),
            holds=is_date,
            vital=True,
        ),
        _column("To", _phrase(v.END, allows=_ON_A_DAY | _OF_LEAVE | {"up"}), holds=is_date, vital=True),
        _column(
            "Kind",
            _phrase(v.KIND - {"reason", "cause", "grund", "motivo", "motif"}, allows=_OF_LEAVE | v.NAME),
            _phrase(v.KIND | {"code"}, allows=_OF_LEAVE),
            _phrase(v.LEAVE),
            holds=is_words,
        ),
        _column(
            "Return",
            _phrase(v.RETURN, allows=_ON_A_DAY | _OF_LEAVE | v.WORKING | v.START | v.END | {"due", "da"}),
            holds=is_date,
            vital=True,
        ),
        _column(
            "Days",
            _phrase(
                v.DAYS | v.WEEK - {"week", "woche", "semana", "semaine"} | v.LENGTH | {"workdays"},
                allows=_OF_AN_AMOUNT | v.WORKING | v.HOURS | v.DAY | {"calendar", "kalender"},
            ),
            _phrase(v.DAY, v.NUMBER),
            _phrase(v.HOURS, allows=_OF_AN_AMOUNT),
        ),
        *_NAME_PARTS,
    ),
    HISTORY: (
        _column("Date", _phrase(v.DATE), _phrase(v.DAY), holds=is_date, vital=True),
        _column("Shift", _phrase(v.SHIFT, allows=v.NAME | v.START)),
        _column("Rate", _phrase("rate percent percentage % quote tasa taux", allows=v.LEAVE)),
        _column("Sick", _phrase(v.LEAVE | word_set("kranke enfermos malades absents"), allows=v.NUMBER | v.PEOPLE)),
        _column(
            "Scheduled",
            _phrase("scheduled rostered planned geplant eingeteilt programados prevus", allows=v.NUMBER | v.PEOPLE),
        ),
    ),
}

# What a list cannot do without: one column of each group.
NEEDED: dict[str, tuple[tuple[str, ...], ...]] = {
    POSTS: (("Post",), ("From", "Hours"), ("To", "Hours")),
    SHIFTS: (("Start",),),
    SETTINGS: (("Setting",), ("Value",)),
    STAFF: (("Name", FIRST_NAME, LAST_NAME),),
    LEAVE: (("Person", FIRST_NAME, LAST_NAME), ("From",)),
    REQUESTS: (("Person", FIRST_NAME, LAST_NAME), ("From",), ("Wish",)),
    HISTORY: (("Date",),),
}

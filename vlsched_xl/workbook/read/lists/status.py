"""Columns that say whether a row counts: approved or rejected leave, active or former staff, open or closed posts."""

from dataclasses import dataclass, replace
from enum import IntEnum
from functools import partial
from itertools import pairwise

from ....model.errors import Unreadable
from ....model.spelling.amounts import yes_no
from ....model.spelling.values import Value, text
from ....model.spelling.wording import quoted
from ....model.spelling.words import NEGATIONS, Words, word_set, words_in
from .. import vocabulary as v
from ..contents import is_count, is_date, is_yes_or_no, mostly
from ..table import OtherColumn, Record, Table


class Verdict(IntEnum):
    """Of several on one row, the highest holds."""

    COUNTS = 0
    WAITING = 1
    DROPPED = 2


_AGAINST = (Verdict.WAITING, Verdict.DROPPED)


@dataclass(frozen=True)
class Answers:
    """The words that one kind of list has for each verdict."""

    counts: Words
    waiting: Words
    dropped: Words
    remedy: str
    # What it means that a row is not approved, or not active.
    if_no: Verdict = Verdict.DROPPED
    # True where a status that is not known does no harm if the row counts.
    harmless: bool = False
    # Rows are applied for, as leave is. So one stands while its withdrawal waits, and a date can say it is called off.
    are_applied_for: bool = False
    # Those who wait are away, whatever else their status says.
    waiting_is_away: bool = False
    # Words for a note on the rows that have no status, if they need one.
    if_blank: str = ""

    def verdict(self, value: Value) -> Verdict | None:
        """None if it is not understood."""
        listed = words_in(value)
        words = frozenset(listed)
        waiting = bool(words & self.waiting)
        if words & _CALLING_OFF:
            # Until it is granted, the row stands.
            return Verdict.COUNTS if waiting else None
        if _is_denied(listed, self.dropped):
            return Verdict.COUNTS
        if words & self.dropped:
            if waiting and self.are_applied_for:
                return Verdict.COUNTS
            # Closed on holidays is open, but Rejected for want of cover is rejected.
            leads = listed[0] in self.dropped and not self.harmless
            return Verdict.DROPPED if leads or self.is_only(value, self.dropped) else None
        if _is_denied(listed, _ASKED):
            return self.if_no
        if waiting and self.waiting_is_away:
            return Verdict.WAITING
        if words & self.counts:
            return Verdict.WAITING if "be" in words else Verdict.COUNTS
        return Verdict.WAITING if waiting else None

    def is_only(self, value: Value, meaning: Words) -> bool:
        """Whether a cell says this and nothing more, as against Wisdom teeth removed."""
        words = frozenset(words_in(value))
        return bool(words & meaning) and words <= meaning | _IN_A_HEADING | {"on"}


def _is_denied(listed: list[str], meaning: Words) -> bool:
    """Not approved is; Approved, no cover is not."""
    words = [word for word in listed if word not in ("yet", "encore", "ete")]
    return any(first in NEGATIONS and second in meaning for first, second in pairwise(words))


_CALLING_OFF = word_set("cancellation stornierung cancelacion annulation")
_CANCELLED = word_set(
    "cancelled canceled cancel deleted removed void voided storniert geloscht abgesagt cancelado cancelada anulado "
    "anulada annule annulee"
)
_ACTIVE = word_set("active current confirmed ok aktiv activo activa actif")
_INACTIVE = word_set("inactive deactivated disabled archived inaktiv inactivo inactiva inactif")
_PENDING = word_set("pending tentative provisional proposed draft ausstehend pendiente attente")

OF_LEAVE = Answers(
    counts=_ACTIVE
    | word_set(
        "approved approve accepted granted authorised authorized agreed validated booked taken scheduled completed "
        "open upcoming leave complete done ongoing progress posted processed paid unpaid sick certified recorded "
        "genehmigt bewilligt bestatigt freigegeben aprobado aprobada aceptado aceptada autorizado autorizada "
        "confirmado confirmada concedido concedida disfrutado approuve approuvee valide validee accepte acceptee "
        "accorde accordee confirme"
    ),
    waiting=_PENDING
    | word_set(
        "requested submitted applied awaiting waiting review hold unapproved undecided beantragt offen eingereicht "
        "prufung solicitado solicitada tramite demande demandee soumis soumise"
    ),
    dropped=_CANCELLED
    | word_set(
        "rejected reject denied declined refused disapproved withdrawn revoked retracted abgelehnt zuruckgezogen "
        "rechazado rechazada denegado denegada refuse refusee rejete rejetee"
    ),
    remedy="Type approved, pending, rejected or cancelled.",
    if_no=Verdict.WAITING,
    are_applied_for=True,
    if_blank="Leave with a blank status is booked",
)
OF_REQUESTS = replace(OF_LEAVE, if_blank="")
OF_STAFF = Answers(
    counts=_ACTIVE
    | word_set(
        "employed employee working available full part ft pt fulltime parttime permanent temporary temp casual "
        "contract contractor agency bank relief regular seasonal probation probationary trainee new hourly salaried "
        "armed unarmed sworn civilian exempt prn diem vollzeit teilzeit fest befristet unbefristet aushilfe fijo fija "
        "temporal parcial completo alta cdi cdd plein partiel"
    ),
    # For someone who is away, or has yet to come.
    waiting=_PENDING
    | word_set(
        "leave loa sick maternity paternity parental sabbatical suspended furloughed absent away unavailable seconded "
        "applicant candidate onboarding krank elternzeit beurlaubt abwesend excedencia ausente conge"
    ),
    dropped=_INACTIVE
    | word_set(
        "left leaver former terminated resigned retired dismissed fired quit separated departed deceased "
        "ausgeschieden ausgetreten gekundigt ehemalig baja jubilado parti sorti retraite"
    ),
    remedy="Type active, on leave or left.",
    waiting_is_away=True,
)
OF_POSTS = Answers(
    counts=_ACTIVE | word_set("open live manned filled vacant unfilled permanent temporary offen abierto ouvert"),
    waiting=_PENDING | word_set("planned geplant"),
    dropped=_CANCELLED | _INACTIVE | word_set("closed ended discontinued suspended geschlossen cerrado ferme"),
    remedy="Type open or closed.",
    harmless=True,
)
# Headings over a yes or no that decides the row. Those over Paid or Permanent do not.
_ASKED = _ACTIVE - {"ok"} | word_set(
    "approved accepted granted authorised authorized employed available genehmigt bewilligt aprobado aprobada approuve "
    "valide"
)
_IN_A_HEADING = (
    v.LEAVE | v.REQUEST | v.EMPLOYMENT | v.PEOPLE | v.POST | v.WORKING | v.DATE
    | word_set("current final manager supervisor hr still currently")
)  # fmt: skip


class Statuses:
    """Takes the table's columns of statuses, and asks about any other that reads like one."""

    def __init__(self, table: Table, answers: Answers) -> None:
        self._answers = answers
        # By column, what a yes means there; None where the heading does not say.
        self._columns: dict[str, Verdict | None] = {}
        for other in table.others():
            # In brackets there may be (Y/N).
            words = v.heading_words(other.title, brackets=False)
            if self._is_headed_status(other, words):
                self._columns[table.take(other, "Status")] = None
            elif (if_yes := self._question_in(other, words)) is not None:
                self._columns[table.take(other, "Status")] = if_yes
            else:
                self._ask_about(other)

    def _is_headed_status(self, other: OtherColumn, words: Words) -> bool:
        if not words & v.STATUS or not words <= v.STATUS | _IN_A_HEADING:
            return False
        could_be_a_region = bool(words & {"state", "estado", "etat"})
        return not could_be_a_region or any(self._answers.verdict(value) is not None for value in other.values)

    def _question_in(self, other: OtherColumn, words: Words) -> Verdict | None:
        """What a yes means under a heading such as Approved? or Cancelled. A date says yes too."""
        answers = self._answers
        verdicts = dict.fromkeys(answers.waiting, Verdict.WAITING) | dict.fromkeys(answers.dropped, Verdict.DROPPED)
        verdicts |= dict.fromkeys(_ASKED, Verdict.COUNTS)
        topic = words - _IN_A_HEADING
        if not topic and answers.waiting_is_away:
            topic = words & answers.waiting  # as in On leave?
        if len(topic) != 1 or (if_yes := verdicts.get(next(iter(topic)))) is None:
            return None
        if mostly(other.values, is_date):
            return if_yes if answers.are_applied_for and if_yes == Verdict.DROPPED else None
        is_answered = mostly(other.values, lambda value: is_yes_or_no(value) or answers.verdict(value) is not None)
        return if_yes if is_answered else None

    def _ask_about(self, other: OtherColumn) -> None:
        table, answers = other.table, self._answers
        telling = answers.dropped
        if answers.waiting_is_away:
            telling |= answers.waiting - _PENDING
        for record in table.records:
            value = record.at(other.at).value
            if not answers.is_only(value, telling):
                continue
            where = table.sheet.where((record.row, other.at))
            if not other.is_aside:
                other.question(f"{other.label} reads like a status: {where} is {quoted(value)}", "Head it Status.")
                return
            if other.words & v.NOTE:
                words = "These rows still count, as only a column headed Status takes one out"
                table.log.gather(words, f"{where} ({quoted(value)})")

    def of(self, record: Record) -> Verdict:
        """A row with no status counts."""
        verdicts = [Verdict.COUNTS]
        for name, if_yes in self._columns.items():
            parse = partial(self._verdict, if_yes=if_yes, record=record, name=name)
            verdicts.append(record.optional(name, parse, Verdict.COUNTS))
            if record.cell(name).blank and if_yes not in _AGAINST and self._answers.if_blank:
                record.table.log.gather(self._answers.if_blank, record.where(name))
        return max(verdicts)

    def _verdict(self, value: Value, if_yes: Verdict | None, record: Record, name: str) -> Verdict:
        if (said := self._answers.verdict(value)) is not None:
            return said
        if if_yes is not None and is_date(value):
            return if_yes
        # Under Status, 0 and 1 are some other program's codes.
        if is_yes_or_no(value) and (if_yes is not None or not is_count(value)):
            return self._by_yes_or_no(value, if_yes)
        cause = f"the status {quoted(value)} does not say whether this row counts"
        remedy = f"{self._answers.remedy} If the column has no bearing, add the word Note to its heading."
        if not self._answers.harmless:
            raise Unreadable(cause, remedy)
        record.table.log.doubt(record.where(name), cause, remedy, meanwhile="It counts.")
        return Verdict.COUNTS

    def _by_yes_or_no(self, value: Value, if_yes: Verdict | None) -> Verdict:
        if yes_no(value):
            return Verdict.COUNTS if if_yes is None else if_yes
        # A dash is no answer.
        return Verdict.COUNTS if if_yes in _AGAINST or text(value) == "-" else self._answers.if_no

"""Columns that say whether a row counts: approved or rejected leave, active or former staff, open or closed posts."""

from dataclasses import dataclass
from enum import IntEnum
from functools import partial

from ....model import spelling
from ....model.errors import Unreadable
from ....model.spelling import Value, quoted
from ....model.spelling.words import NEGATIONS, Words, word_set, words_in
from .. import vocabulary as v
from ..contents import is_count, is_date, is_yes_or_no, mostly
from ..table import OtherColumn, Record, Table


class Verdict(IntEnum):
    """Of several on one row, the highest holds."""

    COUNTS = 0
    WAITING = 1
    DROPPED = 2


@dataclass(frozen=True)
class Answers:
    """The words that one kind of list has for each verdict."""

    counts: Words
    waiting: Words
    dropped: Words
    remedy: str
    # True where a status that is not known does no harm if the row counts.
    harmless: bool = False

    def verdict(self, words: Words) -> Verdict | None:
        """None if no word of it is known."""
        negated, waiting = bool(words & NEGATIONS), bool(words & self.waiting)
        if words & _CALLING_OFF:
            # Until it is granted, the row stands.
            return Verdict.COUNTS if waiting else None
        if words & self.dropped:
            return Verdict.COUNTS if negated or waiting else Verdict.DROPPED
        if words & self.counts:
            if negated:
                return Verdict.WAITING if "yet" in words else Verdict.DROPPED
            return Verdict.WAITING if "be" in words else Verdict.COUNTS
        return Verdict.WAITING if waiting else None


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
        "complete done ongoing progress posted processed paid unpaid sick certified recorded genehmigt bewilligt "
        "bestatigt freigegeben aprobado aprobada aceptado aceptada autorizado autorizada confirmado confirmada "
        "concedido concedida disfrutado approuve approuvee valide validee accepte acceptee accorde accordee confirme"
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
)
OF_STAFF = Answers(
    counts=_ACTIVE
    | word_set(
        "employed employee working available full part ft pt fulltime parttime permanent temporary temp casual "
        "contract contractor agency bank relief regular seasonal probation probationary trainee new hourly salaried "
        "exempt prn diem vollzeit teilzeit fest befristet unbefristet aushilfe fijo fija temporal parcial completo "
        "alta cdi cdd plein partiel"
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
    "approved accepted granted authorised authorized employed genehmigt bewilligt aprobado aprobada approuve valide"
)
_IN_A_HEADING = (
    v.LEAVE | v.REQUEST | v.EMPLOYMENT | v.PEOPLE | v.POST | v.WORKING | v.DATE
    | word_set("current final manager supervisor hr")
)  # fmt: skip


class Statuses:
    """Takes the table's columns of statuses, and asks about any other that reads like one."""

    def __init__(self, table: Table, answers: Answers) -> None:
        self._answers = answers
        # By column, what a yes means there; None where the heading does not say.
        self._columns: dict[str, Verdict | None] = {}
        for other in table.others():
            topic = other.words - _IN_A_HEADING
            if other.words & v.STATUS and topic <= v.STATUS:
                self._columns[table.take(other, "Status")] = None
            elif self._is_a_question(other, topic):
                self._columns[table.take(other, "Status")] = answers.verdict(topic)
            else:
                self._ask_about(other)

    def _is_a_question(self, other: OtherColumn, topic: Words) -> bool:
        """Such as Approved? or Cancelled, over ticks or over the dates on which it happened."""
        answers = self._answers
        if len(topic) != 1 or not topic <= answers.dropped | _ASKED:
            return False
        if topic <= answers.dropped and mostly(other.values, is_date):
            return answers is OF_LEAVE
        return mostly(other.values, lambda value: is_yes_or_no(value) or self._said(value) is not None)

    def _said(self, value: Value) -> Verdict | None:
        return self._answers.verdict(frozenset(words_in(value)))

    def _ask_about(self, other: OtherColumn) -> None:
        table = other.table
        for record in table.records:
            value = record.at(other.at).value
            if len(words_in(value)) > 2 or not set(words_in(value)) & self._answers.dropped:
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
            if record.cell(name).blank and not if_yes and self._answers is OF_LEAVE:
                record.table.log.gather("Leave with a blank status is booked", record.where(name))
        return max(verdicts)

    def _verdict(self, value: Value, if_yes: Verdict | None, record: Record, name: str) -> Verdict:
        if (said := self._said(value)) is not None:
            return said
        if if_yes is not None and is_date(value):
            return if_yes
        # Under Status, 0 and 1 are some other program's codes.
        if is_yes_or_no(value) and (if_yes is not None or not is_count(value)):
            if spelling.yes_no(value):
                return if_yes or Verdict.COUNTS
            return Verdict.COUNTS if if_yes or spelling.text(value) == "-" else Verdict.DROPPED
        cause = f"the status {quoted(value)} does not say whether this row counts"
        remedy = f"{self._answers.remedy} If the column has no bearing, add the word Note to its heading."
        if not self._answers.harmless:
            raise Unreadable(cause, remedy)
        record.table.log.doubt(record.where(name), cause, remedy, meanwhile="It counts.")
        return Verdict.COUNTS

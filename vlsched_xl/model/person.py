"""People, their dates of service and their booked leave. A person is known by their name."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property

from .period import ALWAYS, DateSpan
from .skills import Licence
from .spelling.values import name_key
from .terms import NO_TERMS, Terms


@dataclass(frozen=True)
class Person:
    name: str
    wage: float | None = None
    supervisor: bool = False
    squad: str = ""
    prefers: str = ""
    service: DateSpan = ALWAYS
    terms: Terms = NO_TERMS
    # Only those that a post asks for.
    licences: tuple[Licence, ...] = ()

    @cached_property
    def key(self) -> str:
        """What all spellings of the name that differ only in case or spacing share."""
        return name_key(self.name)


@dataclass(frozen=True)
class Leave:
    """`person` is a name or a guard's ID; `where` is the row that booked it, for messages."""

    person: str
    first: date
    last: date
    code: str
    where: str = ""


@dataclass(frozen=True)
class People:
    """Everyone whom a schedule knows."""

    staff: tuple[Person, ...] = ()
    # Not on the Staff sheet: leavers, with the wage and the last day that they had, and names typed on the tabs.
    others: tuple[Person, ...] = ()
    # Today's name by the key of an earlier spelling, which Staff or Leave may still use.
    respelt: Mapping[str, str] = field(default_factory=dict)

    @cached_property
    def by_key(self) -> dict[str, Person]:
        return {person.key: person for person in (*self.others, *self.staff)}

    @cached_property
    def staff_keys(self) -> set[str]:
        return {person.key for person in self.staff}

    def current_name(self, name: str) -> str:
        """The name as it is spelt now."""
        return self.respelt.get(name_key(name), name)

    def with_terms_of(self, others: Iterable[Person]) -> "People":
        """Each of the staff with the terms of their namesake among these, if they have one."""
        terms = {name_key(self.current_name(other.name)): other.terms for other in others}
        staff = (replace(person, terms=terms.get(person.key, person.terms)) for person in self.staff)
        return replace(self, staff=tuple(staff))

    def named(self, name: str) -> Person:
        """The person of this name. A stranger, or nobody at all, is always in service and has no wage of their own."""
        if name not in self._by_spelling:
            self._by_spelling[name] = self.by_key.get(name_key(name)) or Person(name)
        return self._by_spelling[name]

    @cached_property
    def _by_spelling(self) -> dict[str, Person]:
        """Those that were asked for. The searches ask for each cell, and a key is slow to make."""
        return {}

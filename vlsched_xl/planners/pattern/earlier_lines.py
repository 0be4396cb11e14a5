"""The lines that a rotation had: whose they were, and the IDs that they hand on to new ones."""

from collections.abc import Collection, Mapping, Sequence

from ...model.roster import Line
from ..lines.workforce import Workforce


class EarlierLines:
    def __init__(self, workforce: Workforce) -> None:
        prior = workforce.prior
        by_id = {line.id: line for line in prior.roster.lines}
        # By the key of whoever had it, and serves on.
        self.of: dict[str, Line] = {}
        for person in workforce.candidates:
            line_id = workforce.line_held_by(person)
            if line_id in by_id and workforce.served(person):
                self.of[person.key] = by_id[line_id]
        taken = {line.id for line in self.of.values()}
        self.nobodys = [line for line in by_id.values() if line.id not in taken]
        self._typed_on = {row.stint.line for row in prior.rows if row.stint and row.cells != row.plan}
        self._new_ids = prior.unused_ids()

    def ids_for(self, tabs: Sequence[str], theirs: Mapping[str, str], in_use: Collection[str]) -> list[str]:
        """For a line on each of these tabs: first `theirs`, then those that nobody has, and then new ones.

        `theirs` are the IDs of the people who are to take the lines, each with the tab that suits it best.
        """
        typed_on_first = sorted(self.nobodys, key=lambda line: line.id not in self._typed_on)
        nobodys = {line.id: line.squad for line in typed_on_first}
        found = [""] * len(tabs)
        for offer in (theirs, nobodys):
            _hand_on({line_id: tab for line_id, tab in offer.items() if line_id not in in_use}, tabs, found)
        return [line_id or next(self._new_ids) for line_id in found]


def _hand_on(left: dict[str, str], tabs: Sequence[str], found: list[str]) -> None:
    """Fill the blanks of `found` from the IDs that are left, first where the tab suits."""
    for must_suit in (True, False):
        for place, tab in enumerate(tabs):
            fitting = (line_id for line_id, suits in left.items() if suits == tab or not must_suit)
            if not found[place] and (line_id := next(fitting, "")):
                found[place] = line_id
                del left[line_id]

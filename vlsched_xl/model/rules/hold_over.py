"""Max hold-over: the hours that someone is kept on after a shift."""

from collections.abc import Iterator

from ..clock import HOUR, hours
from ..timeline import Timeline
from .rule import Breach, Rule


class MaxHoldOver(Rule):
    name = "hold-over"
    setting = "max_hold"

    def breaches(self, timeline: Timeline, limit: int) -> Iterator[Breach]:
        for spell in timeline.spells:
            if spell.duty.hold > limit * HOUR:
                detail = f"held over {hours(spell.duty.hold)} h, over {limit}"
                yield Breach(spell.day, self.name, detail, spell.day, excess=spell.duty.hold / HOUR - limit)

    def reach(self, limit: int) -> int:
        return 0

"""Translate openpyxl's cell styles into XlsxWriter's format properties."""

import colorsys
import re
from typing import Any

from openpyxl.styles.colors import COLOR_INDEX

from ..sheet import Style

_BORDERS = (
    "none", "thin", "medium", "dashed", "dotted", "thick", "double", "hair", "mediumDashed", "dashDot",
    "mediumDashDot", "dashDotDot", "mediumDashDotDot", "slantDashDot",
)  # fmt: skip
_PATTERNS = (
    "none", "solid", "mediumGray", "darkGray", "lightGray", "darkHorizontal", "darkVertical", "darkDown", "darkUp",
    "darkGrid", "darkTrellis", "lightHorizontal", "lightVertical", "lightDown", "lightUp", "lightGrid",
    "lightTrellis", "gray125", "gray0625",
)  # fmt: skip
_HORIZONTAL = ("general", "left", "center", "right", "fill", "justify", "centerContinuous", "distributed")
_VERTICAL = (None, "top", "center", "bottom", "justify", "distributed")
_UNDERLINES = {"single": 1, "double": 2, "singleAccounting": 33, "doubleAccounting": 34}
# Those after these are the system's own.
_INDEXED = COLOR_INDEX[:64]
# The rotation of letters that stand one below the other.
_STACKED_IN_THE_FILE, _STACKED = 255, 270
_THEME_ORDER = ("lt1", "dk1", "lt2", "dk2", *(f"accent{n}" for n in range(1, 7)), "hlink", "folHlink")


class StyleReader:
    def __init__(self, theme: bytes) -> None:
        found = re.findall(
            r'<a:(\w+)>\s*<a:(?:srgbClr val|sysClr[^>]*?lastClr)="(\w{6})"', theme.decode(errors="replace")
        )
        first_by_name = dict(reversed(found))
        self._theme = [first_by_name.get(name) for name in _THEME_ORDER]
        self._known: dict[bytes, Style] = {}

    def of(self, styled: Any) -> Style | None:
        """The style of a cell or column; None for the default."""
        if not styled.has_style:
            return None
        if (key := styled._style.tobytes()) not in self._known:
            self._known[key] = {name: value for name, value in self._properties(styled).items() if value}
            if not styled.protection.locked:
                self._known[key] = {**self._known[key], "locked": False}
        return self._known[key]

    def _properties(self, styled: Any) -> dict[str, Any]:
        font, fill, align = styled.font, styled.fill, styled.alignment
        found = {
            "font_name": font.name,
            "font_size": font.sz,
            "bold": font.b,
            "italic": font.i,
            "underline": _UNDERLINES.get(font.u),
            "font_strikeout": font.strike,
            "font_script": {"superscript": 1, "subscript": 2}.get(font.vertAlign),
            "font_color": self.colour(font.color),
            "num_format": styled.number_format != "General" and styled.number_format,
            "text_h_align": _HORIZONTAL.index(align.horizontal or "general"),
            "text_v_align": _VERTICAL.index(align.vertical),
            "text_wrap": align.wrap_text,
            "hidden": styled.protection.hidden,
            "shrink": align.shrink_to_fit,
            "indent": int(align.indent or 0),
            "rotation": _rotation(int(align.textRotation or 0)),
        }
        if pattern := _PATTERNS.index(getattr(fill, "patternType", None) or "none"):
            found["pattern"] = pattern
            found["bg_color" if pattern == 1 else "fg_color"] = self.colour(fill.fgColor)
        for edge in ("left", "right", "top", "bottom"):
            if (side := getattr(styled.border, edge)) and side.style:
                found[edge], found[f"{edge}_color"] = _BORDERS.index(side.style), self.colour(side.color)
        return found

    def colour(self, colour: Any) -> str | None:
        """As `#RRGGBB`; None for the automatic one."""
        if colour is None or colour.type == "auto":
            return None
        code = colour.value
        if palette := {"theme": self._theme, "indexed": _INDEXED}.get(colour.type):
            code = palette[colour.value] if colour.value < len(palette) else None
        if not code:
            return None
        without_alpha = code[-6:]
        return "#" + (_tinted(without_alpha, colour.tint) if colour.tint else without_alpha)


def _tinted(code: str, tint: float) -> str:
    """Darker for a tint below 0, and lighter for one above."""
    hue, light, saturation = colorsys.rgb_to_hls(*(part / 255 for part in bytes.fromhex(code)))
    light += tint * (light if tint < 0 else 1 - light)
    return bytes(round(part * 255) for part in colorsys.hls_to_rgb(hue, light, saturation)).hex()


def _rotation(stored: int) -> int:
    """The file counts downward angles on from 90."""
    if stored == _STACKED_IN_THE_FILE:
        return _STACKED
    return 90 - stored if stored > 90 else stored

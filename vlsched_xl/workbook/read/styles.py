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
_THEME_ORDER = ("lt1", "dk1", "lt2", "dk2", *(f"accent{n}" for n in range(1, 7)), "hlink", "folHlink")


class StyleReader:
    def __init__(self, theme: bytes) -> None:
        found = re.findall(
            r'<a:(\w+)>\s*<a:(?:srgbClr val|sysClr[^>]*?lastClr)="(\w{6})"', theme.decode(errors="replace")
        )
        self._theme = [dict(reversed(found)).get(name) for name in _THEME_ORDER]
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
        rotation = int(align.textRotation or 0)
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
            "rotation": 270 if rotation == 255 else 90 - rotation if rotation > 90 else rotation,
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
        palette = {"theme": self._theme, "indexed": COLOR_INDEX[:64]}.get(colour.type)
        code = colour.value if palette is None else palette[colour.value] if colour.value < len(palette) else None
        if not code or not colour.tint:
            return code and f"#{code[-6:]}"
        hue, light, saturation = colorsys.rgb_to_hls(*(part / 255 for part in bytes.fromhex(code[-6:])))
        light += colour.tint * (light if colour.tint < 0 else 1 - light)
        return "#" + bytes(round(part * 255) for part in colorsys.hls_to_rgb(hue, light, saturation)).hex()

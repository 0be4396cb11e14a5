"""The look that all charts share."""

from typing import Any

from . import theme

_FONT = {"size": 9, "color": theme.MUTED}
LEGEND_BELOW = {"position": "bottom", "font": _FONT}


def axis(name: str = "", number_format: str = "", *, grid: bool = False, **more: Any) -> dict[str, Any]:
    """XlsxWriter's options for one, and any `more` of them."""
    return {
        "name": name or None,
        "name_font": _FONT | {"bold": False},
        "num_font": _FONT,
        "num_format": number_format or None,
        "line": {"color": theme.RULE},
        "major_gridlines": {"visible": grid, "line": {"color": theme.WEEKEND}},
    } | more

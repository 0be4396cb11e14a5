"""The workbooks that were last used, kept from one run to the next."""

import json
import os
from contextlib import suppress
from pathlib import Path

_MOST = 10


def usual_store() -> Path:
    """In the user's folder of settings."""
    folder = os.environ.get("XDG_CONFIG_HOME") or os.environ.get("APPDATA") or Path.home() / ".config"
    return Path(folder, "vlsched_xl", "recent.json")


class Recent:
    """Only a convenience, so a store that cannot be read or written stops nothing."""

    def __init__(self, store: Path) -> None:
        self._store = store

    def workbooks(self) -> list[Path]:
        """The latest first. One that is missing, perhaps with its drive, is left out but not forgotten."""
        return [path for path in self._stored() if os.path.isfile(path)]

    def add(self, workbook: Path) -> None:
        others = [path for path in self._stored() if path != workbook]
        names = [str(path) for path in [workbook, *others][:_MOST]]
        with suppress(OSError):
            self._store.parent.mkdir(parents=True, exist_ok=True)
            self._store.write_text(json.dumps(names, indent=2), encoding="utf-8")

    def _stored(self) -> list[Path]:
        try:
            names = json.loads(self._store.read_text(encoding="utf-8"))
        except (OSError, ValueError):
            return []
        return [Path(name) for name in names if isinstance(name, str)] if isinstance(names, list) else []

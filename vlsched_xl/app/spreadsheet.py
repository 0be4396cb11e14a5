"""Open a workbook in the user's spreadsheet program."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from .. import SchedulerError

_OPENERS = ("open",) if sys.platform == "darwin" else ("xdg-open", "libreoffice", "soffice")


def no_program(workbook: Path) -> SchedulerError:
    return SchedulerError(f"No program opened {workbook}. Start Excel or LibreOffice, and open it from there.")


def open_in_spreadsheet(workbook: Path) -> subprocess.Popen[bytes] | None:
    """Returns at once, with the process that is opening it if there is one to watch."""
    if not os.path.isfile(workbook):
        raise SchedulerError(f"{workbook} is no longer there. Choose it where it is now.")
    try:
        if sys.platform == "win32":
            os.startfile(workbook)
            return None
        opener = next(filter(shutil.which, _OPENERS), None)
        if not opener:
            raise no_program(workbook)
        return subprocess.Popen([opener, workbook], env=_users_environment(), start_new_session=True)
    except OSError as error:
        raise no_program(workbook) from error


def _users_environment() -> dict[str, str]:
    """The packed program points at libraries of its own, which would break another."""
    environment = dict(os.environ)
    if getattr(sys, "frozen", False):
        environment["LD_LIBRARY_PATH"] = environment.pop("LD_LIBRARY_PATH_ORIG", "")
    return environment

"""Open the window, or say why it cannot be opened."""

import sys
from pathlib import Path

from .. import SchedulerError

_WITHOUT_IT = "Everything also works without the window: see vlsched-xl --help."
_NO_TK = (
    "The window needs Tk, which this Python lacks. On Debian or Ubuntu install the package python3-tk, on Fedora "
    "python3-tkinter, and with Homebrew python-tk. On Windows, run Python's installer again and tick tcl/tk."
)
_NO_DISPLAY = "The window could not be opened ({}). Start it on a desktop or, over SSH, connect with ssh -X."


def show_window(workbook: Path | None = None) -> None:
    """Returns when the window is closed."""
    try:
        import tkinter
    except ImportError as error:
        raise SchedulerError(f"{_NO_TK} {_WITHOUT_IT}") from error
    from .recent import Recent, usual_store
    from .window import Window

    try:
        root = tkinter.Tk(className="vlsched-xl")
    except tkinter.TclError as error:
        raise SchedulerError(f"{_NO_DISPLAY.format(error)} {_WITHOUT_IT}") from error
    Window(root, Recent(usual_store()), workbook)
    root.mainloop()


def main() -> int:
    """The program that can be pinned. A workbook that is dropped on it comes as its argument."""
    try:
        show_window(Path(sys.argv[1]) if sys.argv[1:] else None)
    except SchedulerError as error:
        _tell(str(error))
        return 2
    return 0


def _tell(words: str) -> None:
    if sys.platform == "win32":  # a pinned program has no console there
        import ctypes

        ctypes.windll.user32.MessageBoxW(None, words, "vlsched_xl", 0)
    else:
        print(words, file=sys.stderr)

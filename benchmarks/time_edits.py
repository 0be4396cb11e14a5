"""Print the median milliseconds that LibreOffice takes to recalculate a schedule after SICK is typed in one cell."""

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import uno

_EDITS, _FIRST_ROW, _FIRST_DAY = 21, 9, 2
_PIPE = "pipe,name=vlsched_benchmark;urp;"


def _desktop() -> Any:
    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstanceWithContext("com.sun.star.bridge.UnoUrlResolver", local)
    for _ in range(120):
        try:
            context = resolver.resolve(f"uno:{_PIPE}StarOffice.ComponentContext")
        except uno.getClass("com.sun.star.connection.NoConnectException"):
            time.sleep(0.5)
        else:
            return context.ServiceManager.createInstanceWithContext("com.sun.star.frame.Desktop", context)
    sys.exit("LibreOffice did not start.")


def _seconds(book: Any, edit: int) -> float:
    cell = book.Sheets.getByName("Squad A").getCellByPosition(_FIRST_DAY + edit % 14, _FIRST_ROW + edit % 8)
    began = time.perf_counter()
    cell.setString("SICK")
    book.calculate()
    return time.perf_counter() - began


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as profile:
        options = [f"-env:UserInstallation={Path(profile).as_uri()}", "--headless", f"--accept={_PIPE}"]
        with subprocess.Popen(["soffice", *options], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL):
            desktop = _desktop()
            try:
                book = desktop.loadComponentFromURL(Path(sys.argv[1]).resolve().as_uri(), "_blank", 0, ())
                book.calculateAll()
                print(round(1000 * statistics.median(_seconds(book, edit) for edit in range(_EDITS))))
                book.close(True)
            finally:
                desktop.terminate()

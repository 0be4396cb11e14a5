"""A window on a virtual screen, and a user who presses its buttons."""

import os
import shutil
import subprocess
import time
from importlib.util import find_spec

import pytest

needs_a_screen = pytest.mark.skipif(
    not (shutil.which("Xvfb") and find_spec("_tkinter")) and not os.environ.get("REQUIRE_XVFB"),
    reason="Xvfb or Tk is not installed",
)


def virtual_screen():
    """Gives the display's name. Tk kills a process whose screen goes, so this one ends itself once that is gone."""
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1280x800x24", "-nolisten", "tcp", "-terminate"]
    server = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
    return f":{server.stdout.readline().strip()}"


class User:
    def __init__(self, window):
        self.window, self.controls = window, window.controls

    def wait_until(self, is_so):
        """The deadline only keeps a broken window from hanging the tests."""
        deadline = time.monotonic() + 300
        while not is_so():
            assert time.monotonic() < deadline
            self.window.root.update()
            time.sleep(0.01)

    def wait(self):
        self.wait_until(lambda: not self.window.job)

    def button(self, words):
        """In the window or in a dialog."""
        widgets = [self.window.root]
        for widget in widgets:
            widgets += widget.winfo_children()
            if widget.winfo_class() in ("TButton", "TCheckbutton") and widget.cget("text") == words:
                return widget
        raise AssertionError(f"no button says {words}")

    def can_press(self, words):
        return self.button(words).instate(["!disabled"])

    def start(self, words):
        assert self.can_press(words)
        self.button(words).invoke()

    def press(self, words):
        self.start(words)
        self.wait()

    def new(self, pattern):
        self.controls.new_menu.invoke(pattern)
        self.wait()

    @property
    def headline(self):
        return self.controls.report.headline.cget("text")

    @property
    def text(self):
        return self.controls.report.text.get("1.0", "end")

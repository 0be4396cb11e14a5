# PyInstaller's recipe for dist/vlsched-xl, one program that needs no Python:
#     pip install ".[program]" && pyinstaller .ci/program.spec
import os
import sys

from PyInstaller.utils.hooks import collect_data_files, collect_submodules

project = os.path.dirname(SPECPATH)
analysis = Analysis(
    [os.path.join(SPECPATH, "program.py")],
    pathex=[project],
    datas=[
        (os.path.join(project, "vlsched_xl", "examples", "*.csv"), os.path.join("vlsched_xl", "examples")),
        *collect_data_files("holidays"),
        *collect_data_files("tzdata"),
    ],
    # Countries and time zones are imported by name.
    hiddenimports=[*collect_submodules("holidays"), *collect_submodules("tzdata")],
    # The libraries use these where they find them, and the program needs none.
    excludes=["hypothesis", "matplotlib", "mypy", "ortools", "PIL", "pygments", "pytest", "scipy", "setuptools"],
)
EXE(
    PYZ(analysis.pure),
    analysis.scripts,
    analysis.binaries,
    analysis.datas,
    name="vlsched-xl",
    # Started by a double click, it hides the console that Windows opens for it.
    hide_console="hide-early" if sys.platform == "win32" else None,
)

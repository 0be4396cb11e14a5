"""The packed program: the window when it is started plainly or given a workbook, and otherwise the command line."""

import multiprocessing
import os
import sys

from vlsched_xl import cli
from vlsched_xl.app import start

if __name__ == "__main__":
    multiprocessing.freeze_support()  # the window runs each job in another copy of this program
    arguments = sys.argv[1:]
    is_for_the_window = not arguments or (len(arguments) == 1 and os.path.isfile(arguments[0]))
    sys.exit(start.main() if is_for_the_window else cli.main())

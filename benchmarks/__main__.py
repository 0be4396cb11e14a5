"""Name `ward` or `rotation` and its instances; or else the parts of docs/benchmark.md to print, or none for all."""

import sys
from importlib import import_module

if __name__ == "__main__":
    # Only what is asked for is imported, since starting up counts towards an instance's time.
    match sys.argv[1:]:
        case [("ward" | "rotation") as command, *arguments]:
            import_module(f"benchmarks.{command}").main(arguments)
        case parts:
            import_module("benchmarks.tables").main(parts)

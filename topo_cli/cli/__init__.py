"""The command line: it wires the reader, the engines, the sheets and the output together."""

import gc
import os
import signal
import sys


def main() -> None:
    """Run `topo` and exit with its status."""
    # An adjustment is thousands of small blocks: threads slow it, and make its last digits vary.
    for library in ("OPENBLAS", "OMP", "MKL"):
        os.environ.setdefault(f"{library}_NUM_THREADS", "1")
    # Imports and large books are many small objects that are no garbage; nor need they be searched at exit.
    gc.set_threshold(200_000, 50, 1000)
    # A stream that the caller closed, as with `2>&-`, is None.
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, os.fdopen(os.open(os.devnull, os.O_WRONLY), "w", encoding="utf-8"))
    # `kill` and `timeout` unwind the run as Ctrl-C does, which removes the drafts of its files.
    signal.signal(signal.SIGTERM, lambda number, frame: sys.exit(128 + number))
    try:
        from topo_cli.cli.app import run

        status = run(sys.argv[1:])
    except KeyboardInterrupt:
        status = 130
    gc.freeze()
    sys.exit(status)

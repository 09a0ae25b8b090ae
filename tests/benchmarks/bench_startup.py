"""A cold `topo traverse` against Python importing click, yaml and rich.table.

Run it in an environment where topo is installed with its bytecode: python -m tests.benchmarks.bench_startup
"""

import sys

from tests.benchmarks.timing import SAMPLES, TOPO, fastest, judge


def main():
    imports, topo = fastest(
        [sys.executable, "-c", "import click, yaml, rich.table"],
        [TOPO, "traverse", SAMPLES / "traverse" / "lot12.yaml"],
        rounds=30,
    )
    print(f"imports {imports * 1000:.0f} ms, topo traverse {topo * 1000:.0f} ms")
    return not judge("times the imports", topo / imports, 2)


if __name__ == "__main__":
    sys.exit(main())

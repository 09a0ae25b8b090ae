"""`topo adjust`, as a whole process with JSON out: against gama-local, and as the network grows.

    python -m tests.benchmarks.bench_network --generator PATH [--peer PATH] [--largest POINTS]

The generator is run as `GENERATOR POINTS FOLDER [--bare] [--shape corridor]`, and writes one
network as both network.yaml and network.gkf.
"""

import argparse
import compileall
import subprocess
import sys
import tempfile
from pathlib import Path

import topo_cli
from tests.benchmarks.timing import TOPO, fastest, judge, peak_memory


def generated(generator, folder, points, *options):
    place = folder / "-".join((str(points), *options))
    subprocess.run(
        [sys.executable, generator, str(points), place, *options], check=True, stdout=subprocess.DEVNULL
    )
    return place


def adjust(book):
    return [TOPO, "adjust", book, "--format", "json"]


def against_peer(peer, place, rounds):
    theirs = [
        peer,
        place / "network.gkf",
        "--algorithm",
        "envelope",
        "--cov-band",
        "0",
        "--xml",
        place / "out.xml",
    ]
    gama, *ours = fastest(
        theirs, adjust(place / "network.yaml"), adjust(place / "network.gkf"), rounds=rounds
    )
    print(f"2,500 points: gama-local {gama:.2f} s; topo {ours[0]:.2f} s (book), {ours[1]:.2f} s (.gkf)")
    return [
        judge(f"  times as fast, from the {name}", gama / time, 10, at_least=True)
        for name, time in zip(("book", ".gkf"), ours, strict=True)
    ]


def growth(generator, folder, shape, largest, rounds):
    sizes = (largest // 10, largest)
    commands = [
        adjust(generated(generator, folder, size, "--bare", "--shape", shape) / "network.yaml")
        for size in sizes
    ]
    small, large = fastest(*commands, rounds=rounds)
    print(f"{shape}, no approximations: {sizes[0]:,} points {small:.2f} s, {sizes[1]:,} points {large:.2f} s")
    return [
        judge("  times as long", large / small, 15),
        judge("  GiB at most", peak_memory(commands[1]) / 1024, 4 * largest / 100_000),
    ]


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--generator", required=True, help="the script that writes a network")
    parser.add_argument(
        "--peer", help="a Release build of gama-local; without it, that comparison is left out"
    )
    parser.add_argument("--largest", type=int, default=100_000, help="points in the larger network")
    parser.add_argument(
        "--rounds", type=int, default=2, help="runs of each command, of which the best counts"
    )
    options = parser.parse_args()
    # As an installation does; an editable one may have been told to write no bytecode.
    compileall.compile_dir(Path(topo_cli.__file__).parent, quiet=1)
    held = []
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        if options.peer:
            held += against_peer(options.peer, generated(options.generator, folder, 2500), options.rounds)
        for shape in ("grid", "corridor"):
            held += growth(options.generator, folder, shape, options.largest, options.rounds)
    return 0 if all(held) else 1


if __name__ == "__main__":
    sys.exit(main())

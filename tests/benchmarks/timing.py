"""Timing whole processes, side by side."""

import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

TOPO = shutil.which("topo", path=str(Path(sys.executable).parent)) or "topo"
SAMPLES = Path(__file__).parents[2] / "samples"


def seconds(command, statuses=(0, 1), **settings):
    """The wall time of one run, with its output thrown away."""
    start = time.perf_counter()
    ran = subprocess.run(
        list(map(str, command)), stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, **settings
    )
    if ran.returncode not in statuses:
        sys.exit(f"{command[:3]} ended with status {ran.returncode}: {ran.stderr.decode()[-500:]}")
    return time.perf_counter() - start


def fastest(*commands, rounds=5, **settings):
    """The best time of each command. They take turns, so that a busy moment slows all alike."""
    times = [[seconds(command, **settings) for command in commands] for _round in range(rounds)]
    return [min(column) for column in zip(*times, strict=True)]


def peak_memory(command):
    """The largest resident size of one run, in MiB. It needs a POSIX system."""
    child = subprocess.Popen(list(map(str, command)), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _pid, _status, usage = os.wait4(child.pid, 0)
    return usage.ru_maxrss / (1 << 20 if sys.platform == "darwin" else 1 << 10)


def judge(label, value, limit, *, at_least=False):
    """Print a figure beside its target, and say whether it holds."""
    holds = value >= limit if at_least else value <= limit
    target = f"{'at least' if at_least else 'at most'} {limit}"
    print(f"{label}: {value:.2f} ({target}) {'holds' if holds else 'MISSED'}")
    return holds

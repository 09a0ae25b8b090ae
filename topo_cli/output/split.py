"""Divide a table that is too wide into parts that fit."""

from collections.abc import Callable, Sequence
from itertools import groupby

from topo_cli.output.printed import PrintedColumn


def split_columns(columns: Sequence[PrintedColumn], fits: Callable[[list[int]], bool]) -> list[list[int]]:
    """The indices of each part's columns. `fits` says whether some columns fit side by side.

    Key columns are in every part, and a group stays together unless it is too wide by itself.
    The parts are as few as can be, and a part has at least one column of its own.
    """
    every = list(range(len(columns)))
    keys = [index for index in every if columns[index].key]
    if fits(every) or keys == every:
        return [every]
    others = (index for index in every if not columns[index].key)
    runs: list[list[int]] = []
    for _group, members in groupby(others, key=lambda index: columns[index].group or index):
        run = list(members)
        runs += [run] if fits(sorted(keys + run)) else [[index] for index in run]
    parts = [runs[0]]
    for run in runs[1:]:
        if fits(sorted(keys + parts[-1] + run)):
            parts[-1] = parts[-1] + run
        else:
            parts.append(run)
    return [sorted(keys + part) for part in parts]

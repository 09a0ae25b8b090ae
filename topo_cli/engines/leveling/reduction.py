"""One run reduced both ways, by height of collimation and by rise and fall (López)."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from topo_cli.engines.leveling.result import Balance, Line, Row
from topo_cli.engines.leveling.runs import Reading, Run, Setup, total_length


class Adjusted(NamedTuple):
    """What the adjustment of the whole book gives to one place of the staff."""

    id: str
    height: float
    fixed: bool


class _Carried(NamedTuple):
    """A reading, and the set-up whose backsight is read on the same point."""

    reading: Reading
    onward: Setup | None
    intermediate: bool
    above_start: float
    rise: float | None


def reduce_run(run: Run, adjusted: Sequence[Adjusted], misclosure: float | None) -> Line:
    """The sheet of a run. Raw heights are carried from its first benchmark, or else from its start."""
    carried = list(_carry(run))
    datum = next((index for index, mark in enumerate(adjusted) if mark.fixed), 0)
    rows = []
    for visit, mark, (chainage, distance) in zip(carried, adjusted, _distances(run), strict=True):
        raw = adjusted[datum].height + (visit.above_start - carried[datum].above_start)
        onward = visit.onward
        rows.append(
            Row(
                id=mark.id,
                name=visit.reading.point,
                setup=onward.name if onward else None,
                backsight=onward.backsight if onward else None,
                intermediate=visit.reading if visit.intermediate else None,
                foresight=None if visit.intermediate or visit.rise is None else visit.reading,
                collimation=raw + onward.backsight.value if onward else None,
                rise=visit.rise,
                distance=distance,
                chainage=chainage,
                raw_height=raw,
                height=mark.height,
                fixed=mark.fixed,
            )
        )
    rises = [row.rise for row in rows if row.rise]
    return Line(
        run,
        rows,
        sum_backsights=math.fsum(setup.backsight.value for setup in run.setups),
        sum_foresights=math.fsum(setup.foresight.value for setup in run.setups),
        sum_rises=math.fsum(rise for rise in rises if rise > 0),
        sum_falls=math.fsum(-rise for rise in rises if rise < 0),
        balance=_balance(run.setups),
        misclosure=misclosure,
    )


def _carry(run: Run) -> Iterator[_Carried]:
    """Collimation = height + backsight; height = collimation − reading; rise = last reading − this one."""
    height = 0.0
    yield _Carried(run.start, run.setups[0], False, height, None)
    for setup, onward in zip(run.setups, [*run.setups[1:], None], strict=True):
        collimation, before = height + setup.backsight.value, setup.backsight.value
        for reading in setup.intermediates:
            yield _Carried(reading, None, True, collimation - reading.value, before - reading.value)
            before = reading.value
        height = collimation - setup.foresight.value
        yield _Carried(setup.foresight, onward, False, height, before - setup.foresight.value)


def _distances(run: Run) -> Iterator[tuple[float | None, float | None]]:
    """Each visit's chainage, and its distance from the last that has one."""
    chainages = [reading.chainage for reading in run.visits()]
    if chainages.count(None) == len(chainages) and total_length(run.setups):
        reached, chainages = 0.0, [0.0]
        for setup in run.setups:
            reached += setup.length or 0.0
            chainages += [*(None for _ in setup.intermediates), reached]
    last = None
    for chainage in chainages:
        yield chainage, None if chainage is None or last is None else abs(chainage - last)
        last = last if chainage is None else chainage


def _balance(setups: Sequence[Setup]) -> Balance | None:
    pairs = [
        (back, fore)
        for setup in setups
        if (back := setup.backsight.sight_length) and (fore := setup.foresight.sight_length)
    ]
    if not pairs:
        return None
    backs, fores = zip(*pairs, strict=True)
    return Balance(math.fsum(backs), math.fsum(fores), len(pairs))

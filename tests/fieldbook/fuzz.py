"""Damage the samples at random, and run topo on each: `python -m tests.fieldbook.fuzz ROUNDS [SEED]`.

Whatever the damage, the answer must be a result or a clear error: no exception, no status 3, no hang.
"""

import faulthandler
import io
import random
import re
import shutil
import sys
import tempfile
import traceback
import zipfile
from pathlib import Path

import openpyxl

from tests.conftest import ROOT, run_topo

STRAYS = [
    *(bytes([code]) for code in b"\0\t\n\r ,;:.-+\"'#|{}[]&*!<>=/\\\xb0\xff\x1b"),
    *(b"0", b"-1", b"1e308", b"1e-300", b"nan", b"999999999", b"360", b"180", b"0 00 00", b"Total", b""),
]
FORMATS = ["json", "json", "table", "table", "csv", "points", "svg"]
HANG_SECONDS = 60


def damaged(content, chance):
    """Cut, repeat, drop, swap or change bytes, lines or values, up to three times."""
    for _ in range(chance.randint(1, 3)):
        pattern = chance.choice([rb"(?s).", rb"[^\n]*\n?", rb"[^\n]*\n?", rb"[\w.]+|\W", rb"[\w.]+|\W"])
        parts = [part for part in re.findall(pattern, content) if part] or [b""]
        index, other = chance.randrange(len(parts)), chance.randrange(len(parts))
        match chance.randrange(8):
            case 0:
                del parts[index:]
            case 1:
                parts[index] *= chance.choice([2, 3, 50])
            case 2 | 3:
                del parts[index : index + chance.choice([1, 1, 4])]
            case 4:
                parts[index], parts[other] = parts[other], parts[index]
            case 5:
                parts[index] = parts[other]
            case _:
                parts[index] = chance.choice(STRAYS)
        content = b"".join(parts)
    return content


def as_damaged_workbook(content, chance):
    book = openpyxl.Workbook()
    for line in content.decode(errors="ignore").splitlines():
        book.active.append(
            [float(cell) if re.fullmatch(r" *\d+\.\d+", cell) else cell for cell in line.split(",")]
        )
    book.save(saved := io.BytesIO())
    with zipfile.ZipFile(saved) as old, zipfile.ZipFile(stream := io.BytesIO(), "w") as new:
        for name in old.namelist():
            new.writestr(name, damaged(old.read(name), chance) if "sheet1" in name else old.read(name))
    return stream.getvalue()


def faults(rounds, seed, folder):
    """Yield the arguments and the traceback of each run that went wrong. Every sample has its turn."""
    chance = random.Random(seed)
    shutil.copytree(ROOT / "samples", folder / "samples")
    samples = sorted(path for path in (folder / "samples").rglob("*") if path.is_file())
    for number in range(rounds):
        sample = samples[number % len(samples)]
        content = sample.read_bytes()
        if sample.suffix in (".yaml", ".csv"):
            content = re.sub(rb"(?m)^ *#.*\n", b"", content)
        in_workbook = sample.suffix == ".csv" and chance.random() < 0.2
        path = sample.with_name(f"damaged-{number}{sample.suffix}")
        path.write_bytes((as_damaged_workbook if in_workbook else damaged)(content, chance))
        command = chance.choice(["run"] * 5 + ["adjust", "traverse", "reduce", "convert"])
        arguments = [command, path, *([] if command == "convert" else ["--format", chance.choice(FORMATS)])]
        try:
            ran = run_topo(*arguments, env={"COLUMNS": "80"})
            assert ran.status in (0, 1) or (ran.status == 2 and "error" in ran.stderr), ran
        except Exception:
            yield arguments, traceback.format_exc(limit=-3)
        else:
            path.unlink()


def main(rounds, seed=1):
    faulthandler.dump_traceback_later(HANG_SECONDS + rounds / 5, exit=True)
    seen = set()
    for arguments, trace in faults(rounds, seed, Path(tempfile.mkdtemp(prefix="topo-fuzz-"))):
        if (where := tuple(re.findall(r"File .*", trace)[-1:])) not in seen:
            seen.add(where)
            print("topo", *arguments, f"\n{trace}", flush=True)
    print(f"{rounds} rounds, {len(seen)} different faults")
    return bool(seen)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))

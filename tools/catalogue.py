"""Bring the Spanish catalogue up to date with the code, and compile it: `python tools/catalogue.py`.

New messages are added to topo.po with no translation; fill those in, and run it again.
"""

import ast
import io
from collections.abc import Iterator
from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po, write_po

PACKAGE = Path(__file__).parent.parent / "topo_cli"
SOURCE = PACKAGE / "locale" / "es" / "LC_MESSAGES" / "topo.po"
COMPILED = SOURCE.with_suffix(".mo")

# click's own messages are in the catalogue too, under this location.
CLICK = "click"


def marked() -> Iterator[tuple[str, str]]:
    """Each template that is marked with _ or N_, and its module."""
    for path in sorted(PACKAGE.rglob("*.py")):
        calls = (node for node in ast.walk(ast.parse(path.read_bytes())) if isinstance(node, ast.Call))
        for call in sorted(calls, key=lambda call: (call.lineno, call.col_offset)):
            if isinstance(call.func, ast.Name) and call.func.id in ("_", "N_"):
                template = call.args[0]
                if not (isinstance(template, ast.Constant) and isinstance(template.value, str)):
                    raise ValueError(f"{path}:{call.lineno}: a message's template must be a literal")
                yield template.value, path.relative_to(PACKAGE).as_posix()


def written() -> Catalog:
    with SOURCE.open("rb") as stream:
        return read_po(stream)


def updated(old: Catalog) -> Catalog:
    new = Catalog(
        "es",
        header_comment=old.header_comment,
        project="topo",
        creation_date=old.creation_date,
        revision_date=old.revision_date,
        fuzzy=False,
    )
    for template, module in marked():
        if template not in new:
            new.add(template, old[template].string if template in old else "", [(module, None)])
    for message in old:
        if (CLICK, None) in message.locations and message.id not in new:
            new[message.id] = message
    for message in new:
        message.flags.clear()
    return new


def compiled(catalog: Catalog) -> bytes:
    write_mo(stream := io.BytesIO(), catalog)
    return stream.getvalue()


if __name__ == "__main__":
    catalog = updated(written())
    with SOURCE.open("wb") as stream:
        write_po(stream, catalog, width=110)
    COMPILED.write_bytes(compiled(catalog))
    lacking = sum(not message.string for message in catalog if message.id)
    print(f"{lacking} of {len(catalog)} messages lack Spanish")

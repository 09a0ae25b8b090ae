"""Text whose columns are set off only by spaces, as in notes typed or pasted."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from topo_cli.fieldbook.delimited import Lines
from topo_cli.fieldbook.grid import HEAD_ROWS, Grid, check_size
from topo_cli.fieldbook.log import Log
from topo_cli.survey.messages import _
from topo_cli.survey.notices import Place

_PHRASE = re.compile(r"\S+(?: \S+)*")
_HEADING = re.compile(r"\S+(?: [(\[][^)\]]*[)\]])?")
_WORD = re.compile(r"\S+")
# A value may have single spaces inside only where it is an angle or a bearing.
_ANGLE = r"[+-]?\d{1,3}[°º]? \d\d?['′’´]? \d\d?(?:[.,]\d+)?[\"″”'´]*"
_VALUE = re.compile(rf"[NS] ?{_ANGLE} ?[EWO](?!\S)|{_ANGLE}(?: ?[RLDI])?(?!\S)|\S+")


class _Piece(NamedTuple):
    start: int
    end: int
    text: str


def aligned_grids(lines: Lines, log: Log) -> Iterator[Grid]:
    """Headers parted by two spaces or more, then by any."""
    for heading in (_PHRASE, _HEADING):
        yield _Aligned(lines, heading, log)


def _pieces(pattern: re.Pattern[str], text: str) -> list[_Piece]:
    return [_Piece(found.start(), found.end(), found[0]) for found in pattern.finditer(text.expandtabs())]


class _Aligned(Grid):
    """A full row is read in order. A row with empty cells is read by what each value stands under."""

    def __init__(self, lines: Lines, heading: re.Pattern[str], log: Log) -> None:
        self.lines, self.log = lines, log
        self.pieces = [_pieces(heading, text[:10_000]) for text in lines.texts[:HEAD_ROWS]]
        super().__init__([[piece.text for piece in row] for row in self.pieces], self._place, " ")

    def anchor(self, header_row: int) -> None:
        header = self.pieces[header_row]
        texts = self.lines.texts[header_row + 1 :]
        check_size(len(texts), len(header), self.locate(header_row, 0))
        full = [self._full_row(text, header) for text in texts]
        complete = [header, *filter(None, full)]
        spans = [
            (min(piece.start for piece in column), max(piece.end for piece in column))
            for column in zip(*complete, strict=True)
        ]
        self.pieces[header_row + 1 :] = [
            row or self._by_position(header_row + 1 + index, spans) for index, row in enumerate(full)
        ]
        self.rows = [[piece.text for piece in row] for row in self.pieces]

    @staticmethod
    def _full_row(text: str, header: list[_Piece]) -> list[_Piece] | None:
        for pattern in (_PHRASE, _VALUE, _WORD):
            row = _pieces(pattern, text)
            if len(row) == len(header) and (pattern is _PHRASE or _in_order(row, header, text, pattern)):
                return row
        return None

    def _by_position(self, row: int, spans: list[tuple[int, int]]) -> list[_Piece]:
        text = self.lines.texts[row]
        cells = [_Piece(start, start, "") for start, _end in spans]
        pieces = _pieces(_VALUE, text)
        lined_up = all(spans[index][1] < spans[index + 1][0] for index in range(len(spans) - 1))
        if len(pieces) == 1 and pieces[0].start <= spans[0][1]:
            return pieces
        for piece in pieces:
            under = [
                index for index, (start, end) in enumerate(spans) if piece.start < end and start < piece.end
            ]
            if not under and piece.start >= spans[-1][1]:
                under = [len(spans) - 1]
            if not lined_up or len(under) != 1:
                message = _(
                    "it is not clear which column {text} is in; line the columns up, "
                    "or put a dash in each empty cell",
                    text=piece.text,
                )
                self.log.error(message, Place(self.lines.file, self.lines.numbers[row], piece.start + 1))
                break
            cell = cells[under[0]]
            cells[under[0]] = cell._replace(text=f"{cell.text} {piece.text}") if cell.text else piece
        return cells

    def _place(self, row: int, column: int) -> Place:
        pieces = self.pieces[row]
        start = pieces[min(column, len(pieces) - 1)].start if pieces else 0
        return Place(self.lines.file, self.lines.numbers[row], start + 1)


def _in_order(row: list[_Piece], header: list[_Piece], text: str, pattern: re.Pattern[str]) -> bool:
    """Whether words that are as many as the headers really are one for each.

    Where wide gaps part the columns, a single space may be inside a name or an angle, so each word
    must stand by its header. Where none do, only an angle in three columns may be split.
    """
    if "  " in text.strip().expandtabs():
        return all(
            word.start <= title.end and title.start <= word.end
            for word, title in zip(row, header, strict=True)
        )
    return pattern is _VALUE or any(title.text.lower().startswith("min") for title in header)

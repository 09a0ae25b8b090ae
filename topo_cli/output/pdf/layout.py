"""One report laid out in pages: title block, sheet, checks, verdict, plots and signatures."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from topo_cli.output import signed
from topo_cli.output.paper import MARGIN, Content, Measured, all_fit, choose_paper, contents, parts
from topo_cli.output.pdf import blocks
from topo_cli.output.pdf.flow import GAP, Flow
from topo_cli.output.pdf.font import Roboto
from topo_cli.output.pdf.tables import HAIRLINE, RuledTable
from topo_cli.output.plot import GUTTER, draw, drawable, is_small
from topo_cli.output.plot.shapes import GREY, RIGHT, Inset, Label, Path, Picture, Room, Shape, rows, stack
from topo_cli.output.report import Report
from topo_cli.sheets.drawing import Drawing, Plan
from topo_cli.sheets.sheet import Facts, Note
from topo_cli.survey.messages import Text, _

_TOP, _HEAD, _FOOT = 30.0, 24.0, 46.0
_LEAST_PLOT = 215.0
_FEW_MARKERS = 16  # a plot of no more reads well in a corner of the page


class Layout:
    def __init__(self, report: Report) -> None:
        self.report, self.lettering = report, Roboto(report.style)
        content = contents(report, self.lettering)
        self.paper = choose_paper(report.paper, content)
        flow = Flow(self.paper.text_width, self.paper.height - _TOP - _FOOT, _HEAD)
        flow.section(blocks.title_block(report, self.lettering, flow.width), 4)
        flow.section(blocks.fact_rows(report.sheet.heading, self.lettering, flow.width))
        self._set_body(flow, content, drawable(report.drawings))
        self.pages = flow.pages

    def _set_body(self, flow: Flow, content: list[Content], drawings: list[Drawing]) -> None:
        simple = len(drawings) == 1 and len(drawings[0].markers) <= _FEW_MARKERS
        for index, block in enumerate(content):
            if simple and self.paper.landscape and self._set_abreast(flow, content[index:], drawings[0]):
                return
            self._set_block(flow, block)
        self._set_verdict(flow)
        signatures = blocks.signatures(self.report, self.lettering, flow.width)
        self._set_drawings(flow, drawings, signatures.height)
        flow.put(signatures)

    def _set_abreast(self, flow: Flow, rest: Sequence[Content], drawing: Drawing) -> bool:
        """End the report on this page, with the plot beside the rest of the sheet, if both fit."""
        column = Flow(0.56 * flow.width, flow.room)
        if flow.room < _LEAST_PLOT or not all_fit(rest, column.width):
            return False
        for block in rest:
            self._set_block(column, block)
        self._set_verdict(column)
        signatures = blocks.signatures(self.report, self.lettering, column.width)
        if len(column.pages) > 1 or column.room < signatures.height:
            return False
        left = column.width + 20
        (plot,) = draw([drawing], self.lettering, Room(flow.width - left, flow.room))
        foot = Inset(1j * (max(column.top + signatures.height, plot.height) - signatures.height), signatures)
        flow.put(Picture(flow.width, flow.room, [*column.pages[0], Inset(left, plot), foot]))
        return True

    def _set_block(self, flow: Flow, block: Content) -> None:
        lettering, width = self.lettering, flow.width
        match block:
            case Note(text):
                flow.section(lettering.lines(lettering.words(text), width, blocks.SIZE), GAP / 2)
            case Facts(title, facts):
                flow.section([self._subheading(title, width), *blocks.fact_rows(facts, lettering, width)])
            case Measured(title):
                again = self._subheading(title and _("{title} (continued)", title=title), width)
                for index, part in enumerate(parts(block, width, lettering)):
                    first = again if index else self._subheading(title, width)
                    flow.table(RuledTable(part, width, lettering), first, again)

    def _subheading(self, title: Text | None, width: float) -> Picture:
        return blocks.subheading(title, self.lettering, width) if title else Picture(width, 0)

    def _set_verdict(self, flow: Flow) -> None:
        """The verdict, what the sheet concludes, and the warnings."""
        report, lettering = self.report, self.lettering
        flow.section([blocks.verdict(report, lettering, flow.width)], GAP / 2)
        for conclusion in report.sheet.conclusions:
            flow.section(lettering.lines(lettering.words(conclusion), flow.width, blocks.SIZE + 0.5), 2)
        if warnings := signed.warnings(report):
            lines = [
                line
                for warning in warnings
                for line in lettering.lines(lettering.legible(warning), flow.width, blocks.SIZE - 0.5)
            ]
            flow.top += GAP / 2
            flow.section([self._subheading(signed.WARNINGS, flow.width), *lines], 2)

    def _set_drawings(self, flow: Flow, drawings: Sequence[Drawing], below: float) -> None:
        """Each takes what is left of the page if that is enough. The signatures keep `below` on the last."""
        whole = flow.height - flow.head - below - 2 * GAP
        for small, members in groupby(drawings, key=is_small):
            for batch in [list(members)] if small else [[each] for each in members]:
                flow.top += GAP
                crowded = isinstance(batch[0], Plan) and len(batch[0].markers) > _FEW_MARKERS
                room = flow.room - below - GAP
                if not small and room < (0.7 * min(whole, flow.width) if crowded else _LEAST_PLOT):
                    flow.turn_page()
                    room = whole
                *first, last = rows(draw(batch, self.lettering, Room(flow.width, room)), flow.width, GUTTER)
                for row in first:
                    flow.section([row])
                flow.need(last.height + below + GAP)
                flow.section([last], GAP / 2)

    def finished(self, first: int, total: int) -> Iterator[Picture]:
        """The pages with their heads and feet, numbered from `first`."""
        head = self._running_head()
        for index, insets in enumerate(self.pages):
            shapes: list[Shape] = [Inset(0, head), *insets] if index else [*insets]
            shapes.append(
                Inset(1j * (self.paper.height - _TOP - _FOOT + 6), self._foot(first + index, total))
            )
            yield Picture(*self.paper, [Inset(complex(MARGIN, _TOP), Picture(0, 0, shapes))])

    def _running_head(self) -> Picture:
        lettering, width = self.lettering, self.paper.text_width
        mark = Picture(0, 0) if self.report.ok else blocks.stamp(lettering, 8)
        name = lettering.shorten(
            lettering.legible(signed.name(self.report)), width - mark.width - 8, blocks.SIZE, True
        )
        shapes: list[Shape] = [
            Label(name, 9j, blocks.SIZE, bold=True, colour=GREY),
            Inset(width - mark.width, mark),
            Path([[15j, width + 15j]], HAIRLINE),
        ]
        return Picture(width, _HEAD, shapes)

    def _foot(self, number: int, total: int) -> Picture:
        lettering, width = self.lettering, self.paper.text_width
        texts = [lettering.words(text) for text in signed.provenance(self.report)]
        if lettering.lacking:
            texts[-1] += " · " + lettering.words(_("[U+…] is the code of a character that the font lacks"))
        size = blocks.SMALL if len(texts[0]) < 250 else blocks.SMALL / 1.5
        lines = [line for text in texts for line in lettering.lines(text, width - 75, size, colour=GREY)]
        page = lettering.words(_("Page {number} of {total}", number=number, total=total))
        shapes: list[Shape] = [
            Path([[0, width]], HAIRLINE),
            Inset(2j, stack(lines)),
            Label(page, width + 9.5j, blocks.SIZE - 0.5, RIGHT),
        ]
        return Picture(width, _FOOT, shapes)

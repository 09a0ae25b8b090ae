"""A problem of `topo cogo` as a command: its values are read as a book's are, and its answer is a report."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import click

from topo_cli.cli.base import Command, Option
from topo_cli.cli.delivery import deliver, style_of
from topo_cli.cli.options import control_option, language_option, output_options, overrides_of, unit_options
from topo_cli.cli.status import Status
from topo_cli.cli.streams import complain
from topo_cli.fieldbook.jobs.cogo import POINT, read_setting, read_values
from topo_cli.fieldbook.schema.spec import Field
from topo_cli.output.report import Report
from topo_cli.sheets.cogo.answer import Answer, drawings, record, sheet
from topo_cli.sheets.record import Scale
from topo_cli.survey.messages import N_
from topo_cli.survey.notices import SurveyError
from topo_cli.survey.units import AngleUnit

_NEGATIVE = re.compile(r"-[0-9.]")
_MINUS = "−"


class Problem(NamedTuple):
    """`solve` takes the given arguments and options by name, and `name` if the problem `finds` points."""

    name: str
    help: str
    examples: tuple[str, ...]
    solve: Callable[..., Answer]
    arguments: Sequence[Field] = ()
    options: Sequence[Field] = ()
    finds: bool = False
    prints_in: AngleUnit | None = None


class ProblemCommand(Command):
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        super().__init__(
            problem.name,
            help=problem.help,
            examples=[f"topo cogo {problem.name} {example}" for example in problem.examples],
            params=_parameters(problem),
            callback=lambda **values: self._answer(values),
        )

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """click takes `-30,-40` for an option, so it gets a true minus sign, which every reader knows."""
        flags = {flag for each in self.params if isinstance(each, click.Option) for flag in each.opts}
        guarded = [
            _MINUS + word[1:] if _NEGATIVE.match(word) and before not in flags else word
            for before, word in zip(["", *args], args, strict=False)
        ]
        return super().parse_args(ctx, guarded)

    def _answer(self, values: Mapping[str, Any]) -> Status:
        problem = self.problem
        own = {field: values[field.name] for field in (*problem.arguments, *problem.options)}
        overrides = overrides_of({key: values[key] for key in values.keys() - {field.name for field in own}})
        book = read_setting(overrides)
        style = style_of(values)._replace(units=book.units)
        texts = {field: text.replace(_MINUS, "-") for field, text in own.items() if text is not None}
        try:
            given = read_values(texts, book)
            answer = problem.solve(**given, **({"name": values["name"]} if problem.finds else {}))
        except SurveyError as error:
            complain(error, style)
            return Status.BAD_INPUT
        style = style._replace(units=book.units._replace(angle=problem.prints_in or book.units.angle))
        report = Report(
            kind="cogo",
            source=f"cogo {problem.name}",
            sha256=book.source.sha256 if overrides.control else "",
            title_block={},
            crs=book.settings("reductions").text("crs"),
            style=style,
            result=answer,
            warnings=[*book.log.warnings, *answer.warnings],
            make_sheet=lambda brief: sheet(answer),
            make_drawings=lambda: drawings(answer),
            make_record=lambda: {"problem": problem.name, **record(answer, Scale(book.units))},
            paper=values["paper"],
        )
        return deliver(report, values, [*values.get("control", ()), *book.files])


def _parameters(problem: Problem) -> list[click.Parameter]:
    parameters: list[click.Parameter] = [
        click.Argument([field.name], metavar=field.name.upper()) for field in problem.arguments
    ]
    for field in problem.options:
        parameters.append(
            Option([f"--{field.name}".replace("_", "-")], metavar=field.kind.metavar, help=field.help)
        )
    if problem.finds:
        parameters.append(
            Option(
                ["--name"],
                default="P",
                metavar="NAME",
                help=N_("The name of the point found; by default, P."),
            )
        )
    if any(field.kind is POINT for field in problem.arguments):
        parameters.append(control_option())
    return [*parameters, *unit_options(), *output_options(), language_option()]

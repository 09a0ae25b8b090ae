"""The adjustment from end to end."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from topo_cli.engines.network import diagnosis
from topo_cli.engines.network.approximate import starting_values
from topo_cli.engines.network.datum import Parts, find_parts
from topo_cli.engines.network.equations import sight_lengths
from topo_cli.engines.network.gather import correlated_pairs, gather
from topo_cli.engines.network.inputs import Correlation, Kind, Options, Vector
from topo_cli.engines.network.model import DISTANCES, SPATIAL, Floats, Network
from topo_cli.engines.network.outcome import adjusted_orientations, adjusted_points, find_statistics, judge
from topo_cli.engines.network.precision import Cofactors, find_cofactors
from topo_cli.engines.network.results import NetworkResult, Residuals, Suspect
from topo_cli.engines.network.snooping import (
    MOST_SUSPECTS,
    Finding,
    Snooper,
    critical_w,
    testable,
    w_statistics,
)
from topo_cli.engines.network.solver import Solution, solve
from topo_cli.engines.network.trigonometric import with_trigonometric_heights
from topo_cli.engines.network.weights import Deviations, Pairs, choose_deviations, sigmas, weigh
from topo_cli.engines.reductions import Reductions, grid_scales
from topo_cli.survey.messages import _
from topo_cli.survey.notices import Notice, SurveyError
from topo_cli.survey.observations import Instrument, Sight
from topo_cli.survey.points import Control
from topo_cli.survey.progress import announce
from topo_cli.survey.quantities import LENGTH

# An error of this many deviations bends the network beyond what one linear step can undo.
GROSS = 300.0
MOST_GROSS_ROUNDS = 12
# A zenith that misses by this many deviations, and by this much height, would drag the plan.
WILD_ZENITH, WILD_HEIGHT = 30.0, 0.05


class _Problem(NamedTuple):
    network: Network
    parts: Parts
    deviations: Deviations
    pairs: Pairs

    def solved(self, start: Floats, doubt: Floats | None = None) -> Solution:
        network = self.network
        return solve(
            network,
            self.parts,
            start,
            lambda at: weigh(network, sigmas(network, self.deviations, at), self.pairs, doubt),
        )

    def checked(self, solution: Solution) -> Cofactors:
        """The cofactors of a solution, unless it is no solution."""
        network = self.network
        if not solution.converged and not solution.normals.factor.loose:
            raise diagnosis.no_convergence(network, solution)
        diagnosis.refuse_loose(network, solution)
        announce(_("Finding the ellipses and the redundancy numbers"), 0.7)
        cofactors = find_cofactors(network, solution.normals)
        diagnosis.refuse_vague(network, solution, cofactors.variances)
        return cofactors


def adjust_network(
    sights: Sequence[Sight],
    control: Control = Control(),  # noqa: B008
    instrument: Instrument = Instrument(),  # noqa: B008
    options: Options = Options(),  # noqa: B008
    *,
    reductions: Reductions = Reductions(),  # noqa: B008
    vectors: Sequence[Vector] = (),
    correlations: Sequence[Correlation] = (),
) -> NetworkResult:
    """Adjust a height, plane or three-dimensional network by least squares, in radians and metres.

    `sights` are as recorded, in either face; `reductions` are applied here. Points of `control`
    that are not held serve as approximations, and none are needed. A deviation on a sight wins
    over the `instrument`'s. Raises SurveyError, naming the points, for an island, an undetermined
    point, two mirror solutions or no convergence.
    """
    announce(_("Gathering the observations"), 0.15)
    network, warnings = gather(sights, vectors, control, reductions, options)
    deviations, assumptions = choose_deviations(network, instrument)
    network = with_trigonometric_heights(network, deviations)
    diagnosis.refuse_bare_slopes(network, options.heights == "none")
    parts = find_parts(network)
    floating, unleveled = diagnosis.find_islands(network, parts)
    problem = _Problem(network, parts, deviations, correlated_pairs(network, vectors, correlations))
    problem, solution = _first_solution(problem, reductions)
    if options.heights is None and not options.flat and (wild := _wild_zenith(problem.network, solution)):
        with suppress(SurveyError):
            problem, solution = _heights_apart(problem, reductions)
            warnings.append(wild)
    cofactors = problem.checked(solution)
    warnings += assumptions + unleveled + diagnosis.judge_datum(problem.network, parts, solution, floating)
    tests = int(testable(solution, cofactors).sum())
    limit = critical_w(options.confidence, tests) if tests else None
    findings, errors = _snoop(problem, solution, cofactors, limit)
    sigma = solution.normals.weights.sigma
    if options.robust and findings:
        solution = problem.solved(solution.parameters, errors)
        cofactors = problem.checked(solution)
    network = problem.network
    residuals = _residuals(network, solution, cofactors, sigma, limit, findings)
    suspects = _suspects(
        residuals,
        findings,
        errors,
        (sigma / solution.normals.weights.sigma) ** 2 if options.robust else np.ones(len(sigma)),
    )
    statistics = find_statistics(network, solution, limit, options)
    sigma0 = (statistics.sigma0 or 0.0) if statistics.scaled else 1.0
    checks, about_fit = judge(statistics, residuals)
    return NetworkResult(
        *adjusted_points(network, solution, cofactors, sigma0, floating),
        orientations=adjusted_orientations(network, solution, cofactors, sigma0),
        residuals=residuals,
        suspects=suspects,
        statistics=statistics,
        free=solution.normals.defect.names,
        heights_apart=network.apart and bool(network.in_height.any()),
        deviations=deviations,
        reductions=reductions,
        options=options,
        checks=checks,
        warnings=warnings + about_fit + _about_suspects(suspects, options),
    )


def _first_solution(problem: _Problem, reductions: Reductions) -> tuple[_Problem, Solution]:
    """The solution from the first start that leads to a sound one, or else the best of them."""
    announce(_("Finding approximate coordinates"), 0.25)
    best: tuple[float, _Problem, Solution] | None = None
    try:
        for start, doubt in starting_values(problem.network, problem.parts, problem.deviations):
            diagnosis.refuse_coincident(problem.network, np.where(problem.network.held, start, np.nan))
            scaled = problem._replace(network=_on_grid(problem.network, start, reductions))
            solution = scaled.solved(start)
            if doubt:
                scaled.checked(solution)
                raise doubt
            sound = solution.converged and not solution.normals.factor.loose
            misfit = solution.square_sum if sound else np.inf
            if best is None or misfit < 0.99 * best[0]:
                best = (misfit, scaled, solution)
            if sound and np.abs(solution.residuals / solution.normals.weights.sigma).max() < GROSS:
                break
    except SurveyError:
        if best is None:
            raise
    assert best is not None
    return best[1:]


def _on_grid(network: Network, parameters: Floats, reductions: Reductions) -> Network:
    """With each line's scale from the ground to the grid, which approximate positions give well enough."""
    observations = network.observations
    scale = np.full(len(observations), reductions.scale_factor or 1.0)
    if reductions.projection:
        rows = np.flatnonzero(observations.of(*DISTANCES, *SPATIAL))
        lines = list(
            zip(
                network.named(observations.station[rows]),
                network.named(observations.target[rows]),
                strict=True,
            )
        )
        points = np.flatnonzero(network.in_plan & np.isfinite(network.given[: 3 * network.count : 3]).any())
        positions = dict(
            zip(network.named(points), network.positions(parameters)[points].tolist(), strict=True)
        )
        scale[rows] = grid_scales(lines, positions, reductions)
    return replace(
        network, observations=replace(observations, grid_scale=scale * reductions.sea_level_factor)
    )


def _wild_zenith(network: Network, solution: Solution) -> Notice | None:
    observations = network.observations
    angle = np.abs(solution.residuals) * observations.of(Kind.ZENITH)
    if not angle.any():
        return None
    height = np.nan_to_num(angle * sight_lengths(network, solution.parameters))
    height *= angle > WILD_ZENITH * solution.normals.weights.sigma
    if height.max() <= WILD_HEIGHT:
        return None
    row = int(height.argmax())
    message = _(
        "the zenith from {station} to {target} misses by {height} of height, so the heights are adjusted apart "
        "and do not move the plan; check the heights of the control, the instrument and the targets",
        station=network.names[observations.station[row]],
        target=network.names[observations.target[row]],
        height=LENGTH(float(height[row])),
    )
    return Notice(message, network.place_of_row(row))


def _heights_apart(problem: _Problem, reductions: Reductions) -> tuple[_Problem, Solution]:
    problem, solution = _first_solution(
        problem._replace(network=replace(problem.network, apart=True)), reductions
    )
    problem.checked(solution)
    return problem, solution


def _snoop(
    problem: _Problem, solution: Solution, cofactors: Cofactors, limit: float | None
) -> tuple[list[Finding], Floats]:
    """The suspects, and the error of each row. A gross one is corrected and the network solved again."""
    observations = problem.network.observations
    findings: list[Finding] = []
    errors = np.zeros(len(observations))
    if limit is None or np.nanmax(np.abs(w_statistics(solution, cofactors))) <= limit:
        return findings, errors
    announce(_("Looking for blunders"), 0.8)
    for rounds_left in reversed(range(MOST_GROSS_ROUNDS)):
        snooper = Snooper(solution, cofactors, [finding.row for finding in findings])
        sigma = solution.normals.weights.sigma
        while True:
            rows = [finding.row for finding in findings]
            gross = bool(rounds_left and rows and (np.abs(snooper.errors()) > GROSS * sigma[rows]).any())
            if gross or len(findings) == MOST_SUSPECTS or not (finding := snooper.next_suspect(limit)):
                break
            findings.append(finding)
        errors[rows] += snooper.errors()
        if not gross:
            break
        corrected = problem._replace(
            network=replace(
                problem.network, observations=replace(observations, value=observations.value - errors)
            )
        )
        try:
            solution = corrected.solved(solution.parameters)
            cofactors = corrected.checked(solution)
        except SurveyError:
            break
    return findings, errors


def _residuals(
    network: Network,
    solution: Solution,
    cofactors: Cofactors,
    sigma: Floats,
    limit: float | None,
    findings: list[Finding],
) -> Residuals:
    w = w_statistics(solution, cofactors)
    flagged = np.abs(w) > (limit or np.inf)
    flagged[[finding.row for finding in findings]] = True
    # The held azimuths are the last rows.
    rows = slice(len(w) - int(network.observations.of(Kind.KNOWN_AZIMUTH).sum()))
    columns = (solution.residuals, sigma, cofactors.redundancy, w, flagged)
    return Residuals(
        network.names,
        network.places,
        network.observations.picked(rows),
        *(column[rows] for column in columns),
    )


def _suspects(
    residuals: Residuals, findings: list[Finding], errors: Floats, weights: Floats
) -> list[Suspect]:
    findings = [finding for finding in findings if finding.row < len(residuals)]
    rows = [row for finding in findings for row in (finding.row, *finding.alike) if row < len(residuals)]
    named = dict(zip(rows, residuals.picked(np.array(rows, np.intp)), strict=True))
    return [
        Suspect(
            named[row],
            float(errors[row]),
            w,
            [named[each] for each in alike if each in named],
            float(weights[row]),
        )
        for row, w, alike in findings
    ]


def _about_suspects(suspects: list[Suspect], options: Options) -> list[Notice]:
    notices = []
    if len(suspects) == MOST_SUSPECTS:
        notices.append(
            Notice(
                _(
                    "the search for blunders stopped at {count}; the a priori deviations may be too small",
                    count=MOST_SUSPECTS,
                )
            )
        )
    if options.robust and suspects:
        notices.append(
            Notice(
                _("the robust adjustment took weight from the suspects ({count} in all)", count=len(suspects))
            )
        )
    return notices

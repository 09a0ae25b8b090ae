"""The JSON keys of an adjustment."""

import numpy as np

from topo_cli.engines.network import Kind, NetworkResult, Precision, Residual, Suspect
from topo_cli.engines.network.results import Residuals, optional
from topo_cli.sheets.record import Record, Scale, arcseconds, degrees
from topo_cli.survey.points import Point
from topo_cli.survey.units import ARCSEC


def record(result: NetworkResult, scale: Scale) -> Record:
    statistics = result.statistics
    lower, upper = statistics.limits or (None, None)
    return {
        "points": [_point(*each, scale) for each in zip(result.points, result.precisions, strict=True)],
        "statistics": {
            "observations": statistics.observations,
            "unknowns": statistics.unknowns,
            "defect": statistics.defect,
            "redundancy": statistics.redundancy,
            "sigma0": statistics.sigma0,
            "iterations": statistics.iterations,
            "chi_square": statistics.chi_square,
            "chi_square_lower": lower,
            "chi_square_upper": upper,
            "critical_w": statistics.critical_w,
            "confidence": result.options.confidence,
            "scale": "aposteriori" if statistics.scaled else "apriori",
            "ellipse_factor": statistics.ellipse_factor,
            "free": [motion.name.lower() for motion in result.free],
        },
        "orientations": [
            {
                "station": each.station,
                "azimuth_deg": degrees(each.azimuth),
                "sigma_arcsec": arcseconds(each.sigma),
            }
            for each in result.orientations
        ],
        "residuals": _residuals(result.residuals, scale),
        "suspects": [_suspect(suspect, scale) for suspect in result.suspects],
    }


def _point(point: Point, precision: Precision, scale: Scale) -> Record:
    ellipse = {
        "major": scale.length(precision.major),
        "minor": scale.length(precision.minor),
        "azimuth_deg": degrees(precision.azimuth),
    }
    return scale.point(point) | {
        "sigma_north": scale.length(precision.north),
        "sigma_east": scale.length(precision.east),
        "sigma_height": scale.length(precision.height),
        "ellipse": None if precision.major is None else ellipse,
    }


def _residuals(residuals: Residuals, scale: Scale) -> list[Record]:
    """Built from the columns, since there may be millions."""
    angular = residuals.observations.kind <= Kind.ZENITH
    columns = (
        np.array([kind.name.lower() for kind in Kind], object)[residuals.observations.kind].tolist(),
        *residuals.ends(),
        np.array(["residual", "residual_arcsec"], object)[angular.astype(int)].tolist(),
        (residuals.residual / np.where(angular, ARCSEC, scale.metres)).tolist(),
        residuals.redundancy.tolist(),
        optional(residuals.w),
        residuals.flagged.tolist(),
    )
    rows: list[Record] = [
        {
            "kind": kind,
            "station": station,
            "target": target,
            key: residual,
            "redundancy": redundancy,
            "w": w,
            "flagged": flagged,
        }
        for kind, station, target, _backsight, key, residual, redundancy, w, flagged in zip(
            *columns, strict=True
        )
    ]
    for row in np.flatnonzero(residuals.observations.kind == Kind.ANGLE).tolist():
        rows[row]["backsight"] = columns[3][row]
    return rows


def _named(observation: Residual) -> Record:
    return {
        "kind": observation.kind.name.lower(),
        "station": observation.station,
        "target": observation.target,
        "backsight": observation.backsight,
        "line": (observation.place and observation.place.line) or None,
    }


def _suspect(suspect: Suspect, scale: Scale) -> Record:
    angular = suspect.observation.kind.angular
    error = {"error_arcsec": arcseconds(suspect.error)} if angular else {"error": scale.length(suspect.error)}
    return {
        **_named(suspect.observation),
        **error,
        "w": suspect.w,
        "weight": suspect.weight,
        "alike": list(map(_named, suspect.alike)),
    }

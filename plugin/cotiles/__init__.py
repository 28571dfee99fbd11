"""Live overlapping communities, their topics and their outliers, on Neo4j."""

from importlib import import_module
from importlib.metadata import version
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from cotiles.analyses.active import active as active
    from cotiles.analyses.anomalies import anomalies as anomalies
    from cotiles.analyses.circles import circles as circles
    from cotiles.analyses.scan import scan as scan
    from cotiles.api.detection import detect as detect
    from cotiles.api.engine import Engine as Engine
    from cotiles.api.graph import Graph as Graph
    from cotiles.api.graph import connect as connect
    from cotiles.api.window import Window as Window
    from cotiles.errors import CotilesError as CotilesError
    from cotiles.errors import InputError as InputError
    from cotiles.scores.given import outlier_scores as outlier_scores

# Each name is imported at its first use, so that the command line starts without pandas.
_HOMES = {
    "CotilesError": "cotiles.errors",
    "InputError": "cotiles.errors",
    "detect": "cotiles.api.detection",
    "Engine": "cotiles.api.engine",
    "Window": "cotiles.api.window",
    "outlier_scores": "cotiles.scores.given",
    "circles": "cotiles.analyses.circles",
    "active": "cotiles.analyses.active",
    "scan": "cotiles.analyses.scan",
    "anomalies": "cotiles.analyses.anomalies",
    "Graph": "cotiles.api.graph",
    "connect": "cotiles.api.graph",
}

__all__ = list(_HOMES)
__version__ = version("neo4j-cotiles")


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]

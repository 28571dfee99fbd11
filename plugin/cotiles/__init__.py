"""Live overlapping communities, their topics and their outliers, on Neo4j."""

from importlib import import_module
from importlib.metadata import version
from typing import TYPE_CHECKING, Any

from cotiles.analyses.registry import METHODS as _METHODS

# Only type checkers and editors read these, since they cannot follow `__getattr__`.
if TYPE_CHECKING:
    from cotiles.analyses.active.api import active as active
    from cotiles.analyses.anomalies.api import anomalies as anomalies
    from cotiles.analyses.circles.api import circles as circles
    from cotiles.analyses.scan.api import scan as scan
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
    "Graph": "cotiles.api.graph",
    "connect": "cotiles.api.graph",
}

__all__: list[str]
__version__ = version("neo4j-cotiles")


def _homes() -> dict[str, str]:
    """The module of each public name, with the functions of the further methods."""
    methods = [method for method in _METHODS.values() if method.has_function]
    return _HOMES | {method.name: f"{method.package}.api" for method in methods}


def __getattr__(name: str) -> Any:
    homes = _homes()
    if name == "__all__":
        return list(homes)
    if name not in homes:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(homes[name]), name)


def __dir__() -> list[str]:
    return [*_homes(), "__version__"]

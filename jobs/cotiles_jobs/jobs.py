"""The jobs. A line here gives one its schedule setting, its metrics and `cotiles job NAME`."""

from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from cotiles.api.graph import Graph
    from cotiles.pipeline.outcome import Outcome
    from cotiles.pipeline.processor import Processor


@dataclass(frozen=True)
class Step:
    """Moves the model on. Steps take turns, under the graph's lease."""

    name: str
    purpose: str
    run: Callable[["Processor"], "Outcome"]
    schedule: str


@dataclass(frozen=True)
class Analysis:
    """Reads the model and writes properties of its own, without holding up the steps."""

    name: str
    purpose: str
    run: Callable[["Graph"], object]
    schedule: str = "off"


Job = Step | Analysis


def _method(name: str) -> Callable[["Graph"], object]:
    """Imported at its first run, since the command line reads this list as it starts."""
    return lambda graph: getattr(import_module("cotiles_jobs.methods"), name)(graph)


JOBS: tuple[Job, ...] = (
    Step("expire", "take interactions past their ttl out of the model", lambda p: p.expire(), "1m"),
    Step("propagate", "apply new interactions to the communities", lambda p: p.propagate(), "5s"),
    Step("score", "write scores, names and reasons", lambda p: p.score(), "1m"),
    Step("verify", "look for edits to the graph, and mend the results", lambda p: p.verify(), "5s"),
    Analysis("forecast", "write each member's dropoutRisk", _method("forecast")),
    Analysis("circles", "write the communities' normality and focus", _method("circles")),
    Analysis("active", "bring the written active groups up to date", _method("active")),
    Analysis("scan", "update the clusters, hubs and outliers of DSCAN", _method("scan")),
    Analysis("anomalies", "judge new objects, and write the anomalies", _method("anomalies")),
)

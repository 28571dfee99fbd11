"""The jobs, each with a schedule setting, metrics and `cotiles job NAME`.

The steps of the main job are listed here. The further methods bring theirs from the registry.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from cotiles.analyses.registry import METHODS, Method

if TYPE_CHECKING:
    from cotiles.pipeline.outcome import Outcome
    from cotiles.pipeline.processor import Processor
    from cotiles.store.store import Store


@dataclass(frozen=True)
class Step:
    """Moves the model on. Steps take turns, under the graph's lease."""

    name: str
    purpose: str
    run: Callable[["Processor"], "Outcome"]
    schedule: str
    run_alone: Callable[["Processor"], "Outcome"] | None = None
    """What `cotiles job` runs instead, if the step counts on the service's other steps."""


@dataclass(frozen=True)
class Analysis:
    """Reads the model and writes properties of its own, without holding up the steps."""

    name: str
    purpose: str
    start: Callable[["Store"], Callable[[], object]]
    """Returns the function that does one run, which may remember things between runs."""
    schedule: str = "off"


@dataclass(frozen=True)
class Delivery:
    """Sends alerts, in a thread of its own, so that a slow receiver holds up no other job."""

    name: str
    purpose: str
    schedule: str


Job = Step | Analysis | Delivery


def _analysis_of(method: Method) -> Analysis:
    def start(store: "Store") -> Callable[[], object]:
        # Imported at its first run, since the command line reads the list of jobs as it starts.
        return method.module("job").start(store)

    return Analysis(method.name, method.job_purpose, start)


JOBS: tuple[Job, ...] = (
    Step("expire", "take interactions past their ttl out of the model", lambda p: p.expire(), "1m"),
    Step("propagate", "apply new interactions to the communities", lambda p: p.propagate(), "5s"),
    Step(
        "score",
        "write scores, names and reasons",
        lambda p: p.score(),
        "1m",
        run_alone=lambda p: p.score_and_vouch(),
    ),
    Step("verify", "look for edits to the graph, and mend the results", lambda p: p.verify(), "5s"),
    Step("derive", "compare what patterns gave with their events", lambda p: p.derive(), "5s"),
    *map(_analysis_of, METHODS.values()),
    Delivery("alerts", "send alerts, if a receiver is set", "30s"),
)

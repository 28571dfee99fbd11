"""The job that writes the communities' normality, and whatever else its settings ask for."""

from collections.abc import Callable
from functools import partial

from cotiles.analyses.circles.settings import CirclesJobSettings, CirclesSettings
from cotiles.analyses.circles.survey import Survey
from cotiles.analyses.source import GraphSource, NoLiveEdgeError
from cotiles.settings.sources import load
from cotiles.store.store import Store


def start(store: Store) -> Callable[[], object]:
    """Return the function that does one run."""
    return partial(_refresh, store)


def _refresh(store: Store) -> None:
    """An ego that is inactive loses its circles."""
    source = GraphSource(store)
    job, writer = load(CirclesJobSettings), source.writer("circles")
    try:
        survey = Survey(source, load(CirclesSettings), None, writer)
    except NoLiveEdgeError:
        writer.write("analyses/circles/forget", egos=list(job.circles_egos))
        return
    idle = set(job.circles_egos) - set(map(str, survey.graph.actors))
    writer.write("analyses/circles/forget", egos=sorted(idle))
    survey.communities()
    for ego in sorted(set(job.circles_egos) - idle):
        survey.circles_of(ego)
    if job.circles_neighbourhoods:
        survey.neighbourhoods()

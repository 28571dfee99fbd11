"""What each preset does to the cores."""

from cotiles.engine.communities import Groups
from cotiles.engine.consolidation.cores import absorb, as_network, split
from cotiles.engine.consolidation.robust import RobustConsolidation
from cotiles.engine.memory import Memory
from cotiles.engine.snapshot import LiveGraph
from cotiles.settings.model import ModelSettings


def consolidate(
    graph: LiveGraph, living: Groups, memory: Memory, settings: ModelSettings
) -> tuple[Groups, Memory]:
    """Work out better cores than the living ones, and what to remember of them.

    Args:
        graph: The live graph.
        living: The cores as propagation left them.
        memory: A memory that has just been refreshed with this graph, or an empty one.
        settings: The model's settings.
    """
    if not len(graph.actors):
        return living, memory
    if settings.preset == "robust":
        return RobustConsolidation(graph, living, memory, settings).run()
    cores = absorb(split(as_network(graph.adjacency), living.cores, by_edges=False))
    return Groups.without_topics(cores, len(graph.labels)), memory

from cotiles.analyses.source import GraphSource
from tests.analyses.degree.api import on_graph


def start(store):
    return lambda: on_graph(GraphSource(store), write=True)

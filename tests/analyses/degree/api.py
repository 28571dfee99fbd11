from cotiles.analyses.source import FileSource
from cotiles.settings.sources import load, take
from tests.analyses.degree.counting import count_contacts
from tests.analyses.degree.settings import DegreeSettings


def degree(data, **settings):
    chosen = load(DegreeSettings, **take(settings, DegreeSettings))
    return count_contacts(FileSource.of(data, **settings), chosen)


def on_graph(source, /, *, write=False, **settings):
    return count_contacts(source, load(DegreeSettings, **settings), write=write)

import pytest

import cotiles
from tests.store.graphs import SETTINGS


@pytest.fixture
def graph(database):
    with cotiles.connect(driver=database, **SETTINGS) as connected:
        yield connected

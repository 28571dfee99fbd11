"""The main job on a whole stream, with no database."""

from collections.abc import Iterator
from typing import Any

from cotiles.api.window import Window
from cotiles.engine.model import replay
from cotiles.readers import read
from cotiles.settings.input import InputSettings
from cotiles.settings.model import ModelSettings
from cotiles.settings.sources import load, take


def detect(data: Any, **settings: Any) -> Iterator[Window]:
    """Every closed window of a stream, and last the open one.

    `data` is a DataFrame, a path, several of them, or a NetworkX graph, with rows in any order.
    `settings` are those of the model (`ttl="60d"`) and of the input (`time="sent"`).
    """
    of_input = take(settings, InputSettings)
    model = load(ModelSettings, **settings)
    return map(Window, replay(read(data, load(InputSettings, **of_input)).interactions, model))

"""The main job on a whole stream, with no database."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from cotiles.api.window import Window
from cotiles.engine.model import replay
from cotiles.readers import read
from cotiles.readers.given_names import GivenNames
from cotiles.readers.verdicts import read_verdict_table
from cotiles.settings.input import InputSettings
from cotiles.settings.model import ModelSettings
from cotiles.settings.names import NameSettings
from cotiles.settings.sources import load, take
from cotiles.stream.verdicts import check_matches
from cotiles.timescales.auto import settled


def detect(
    data: Any,
    *,
    forecast: bool = False,
    names: Any = None,
    label_names: Any = None,
    verdicts: Any = None,
    **settings: Any,
) -> Iterator[Window]:
    """Find the communities of a whole stream, window by window, with no database.

    Args:
        data: A DataFrame, a path, several of them, or a NetworkX graph. Rows may be in any order.
        forecast: Whether to add `silenceRisk`, `dropoutRisk`, their reasons and `lastSeenAt` to
            each window's `actors`. Each window is forecast from what had happened by its end.
        names: What people call the actors: a path, a DataFrame, or a dict by id. Reasons and the
            names of communities use them, and `actors` gets the column `name`.
        label_names: The same for the labels.
        verdicts: Who is `confirmed` or `dismissed`: a dict by id, or a path or DataFrame with the
            columns `id` and `verdict`. The open window's ranking learns from them.
        **settings: Those of the model, such as `ttl="60d"` or `ttl="auto"`, and of the input,
            such as `time="sent"`.

    Returns:
        Every closed `Window` in turn, and last the open one.

    Raises:
        InputError: A row or a setting is wrong.

    Example:
        >>> import cotiles, pandas
        >>> pairs = [("ann", "bob"), ("bob", "cy"), ("cy", "ann"), ("cy", "dee")]
        >>> mail = pandas.DataFrame(pairs, columns=["source", "target"])
        >>> mail = mail.assign(timestamp="2024-01-01", labels="sql")
        >>> *closed, latest = cotiles.detect(mail, ttl="60d")
        >>> latest.communities["coreSize"].tolist()
        [3]
    """
    of_input = take(settings, InputSettings)
    given = GivenNames.read(load(NameSettings, **take(settings, NameSettings)), names, label_names)
    judged = read_verdict_table(verdicts)
    model = load(ModelSettings, **settings)
    stream = read(data, given.choosing_labels(data, load(InputSettings, **of_input))).interactions
    known = given.of_stream(stream)
    check_matches(judged, set(stream.actors))
    replayed = replay(stream, settled(model, stream))
    snapshots = (replace(one, names=known).with_verdicts(judged) for one in replayed)
    if not forecast:
        return map(Window, snapshots)
    from cotiles.forecast.columns import ForecastColumns  # scikit-learn is slow to import

    columns = ForecastColumns(stream)
    return (Window(snapshot, columns.of(snapshot)) for snapshot in snapshots)

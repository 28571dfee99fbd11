"""Puts lengths in the place of `auto` in a model's settings, and says what it chose."""

import logging

from cotiles.settings.model import ModelSettings
from cotiles.stream.interactions import Interactions
from cotiles.stream.time import AUTO, format_duration
from cotiles.timescales.choice import ChosenSpan, choose_ttl, choose_window
from cotiles.timescales.timeline import StreamTimes

log = logging.getLogger(__name__)
"""The command line shows this log's information, which it hides for the rest of the library."""


def left_to_choose(settings: ModelSettings) -> list[str]:
    """Return the keys that are set to `auto`."""
    return [key for key in ("ttl", "window") if getattr(settings, key) == AUTO]


def filled_from(settings: ModelSettings, other: ModelSettings) -> ModelSettings:
    """Return the settings with another model's lengths in the place of `auto`."""
    return settings.model_copy(update={k: getattr(other, k) for k in left_to_choose(settings)})


def choices_for(settings: ModelSettings, stream: StreamTimes) -> dict[str, ChosenSpan]:
    """Choose whatever is set to `auto`, to suit what is not. The stream must have a span."""
    choices = {}
    ttl = settings.ttl
    if ttl == AUTO:
        window = None if settings.window == AUTO else settings.window
        choices["ttl"] = choose_ttl(stream, at_least=window)
        ttl = choices["ttl"].length
    if settings.window == AUTO:
        choices["window"] = choose_window(stream, ttl)
    return choices


def settled(settings: ModelSettings, data: Interactions | StreamTimes) -> ModelSettings:
    """Return the settings with nothing left at `auto`, and log each choice with its reason."""
    if not left_to_choose(settings):
        return settings
    stream = data if isinstance(data, StreamTimes) else StreamTimes.of(data)
    if not stream.span:
        return with_defaults(settings, "the interactions span no time to choose from")
    choices = choices_for(settings, stream)
    for key, (length, reason) in choices.items():
        log.info("Chose --%s %s: %s.", key, format_duration(length), reason)
    return settings.model_copy(update={key: one.length for key, one in choices.items()})


def with_defaults(settings: ModelSettings, why: str) -> ModelSettings:
    """Return the settings with the defaults in the place of `auto`, and warn of it."""
    filled = filled_from(settings, ModelSettings())
    if keys := left_to_choose(settings):
        taken = " and ".join(f"{key} = {format_duration(getattr(filled, key))}" for key in keys)
        log.warning("auto falls back on %s, because %s.", taken, why)
    return filled

"""A circle goes when its ego is forgotten."""

from cotiles.pipeline.erasure.traces import about_one_actor

TRACES = (about_one_actor("Circle", "ego"),)

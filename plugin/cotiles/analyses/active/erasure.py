"""An active group goes when the actor that it was sought around is forgotten."""

from cotiles.pipeline.erasure.traces import about_one_actor

TRACES = (about_one_actor("ActiveGroup", "actor"),)

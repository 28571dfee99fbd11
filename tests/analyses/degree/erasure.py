from cotiles.pipeline.erasure.traces import about_one_actor

TRACES = (about_one_actor("Busiest", "actor"),)

// Whether a community or an actor is listed with this label.
RETURN EXISTS { MATCH (community:Community {cotiles: true}) WHERE $label IN community.labels }
    OR EXISTS { MATCH (actor:Actor) WHERE $label IN actor.topLabels } AS found

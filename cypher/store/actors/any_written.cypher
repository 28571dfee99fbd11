// Whether any actor has a role or a link. If none has, there are no results to compare with.
RETURN EXISTS { MATCH (actor:Actor) WHERE actor.communityRole IS NOT NULL }
    OR EXISTS { ()-[:MEMBER_OF {cotiles: true}]->() } AS found

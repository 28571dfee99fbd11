// The questions that were asked with --write, which the job answers again.
MATCH (g:ActiveGroup {cotiles: true})
WHERE g.conditions IS NOT NULL
RETURN g.actor AS actor, g.about AS about, g.conditions AS conditions

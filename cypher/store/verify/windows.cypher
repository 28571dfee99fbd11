// One page of the closed windows.
MATCH (window:Window {cotiles: true})
WHERE $first <= window.index < $end
RETURN [
  window.index, toStringOrNull(window.start), toStringOrNull(window.end), window.interactions,
  window.selfLoops, window.births, window.deaths, window.merges, window.splits,
  window.liveInteractions, window.edges, window.actors, window.members, window.coreActors,
  window.communities
] AS values

// The closed windows and their counts, the latest first.
//
// :param limit => 12
MATCH (window:Window {cotiles: true})
RETURN window.index AS index, window.start AS start, window.interactions AS interactions,
       window.actors AS actors, window.members AS members, window.communities AS communities,
       window.births AS births, window.deaths AS deaths, window.merges AS merges,
       window.splits AS splits
ORDER BY index DESC
LIMIT $limit

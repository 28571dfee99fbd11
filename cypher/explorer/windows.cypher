// The closed windows from $first to the one before $open.
MATCH (window:Window {cotiles: true})
WHERE $first <= window.index < $open
RETURN window.index AS index, window.end AS at
ORDER BY index

// The communities of a kept window, as lists that run in parallel.
MATCH (window:Window {cotiles: true, index: $window})
SET window += $values

// The kept windows among $windows, and whether their communities have been spelled with names.
UNWIND $windows AS index
MATCH (window:Window {cotiles: true, index: index})
WHERE window.communityIds IS NOT NULL
RETURN index, window.communityPlainNames IS NOT NULL AS isSpelled

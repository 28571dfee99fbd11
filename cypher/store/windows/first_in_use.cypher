// The first closed window that counted any interaction. One that was damaged is passed over.
MATCH (window:Window {cotiles: true})
WHERE window.index >= 0 AND window.interactions > 0
  AND window.start IS :: ZONED DATETIME NOT NULL AND window.end IS :: ZONED DATETIME NOT NULL
RETURN window.start AS start, window.end AS end, window.interactions AS interactions
ORDER BY window.index
LIMIT 1

RETURN head(COLLECT {
  MATCH (window:Window {cotiles: true}) WHERE window.index >= 0
  RETURN window.index ORDER BY window.index DESC LIMIT 1
}) AS index

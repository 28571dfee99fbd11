// The events whose indexed property lies in one of $seeks. These may overlap.
UNWIND $seeks AS seek
MATCH (event:Event)
USING INDEX SEEK event:Event(key)
WHERE event.key >= seek.low AND event.key < seek.high
RETURN DISTINCT event

// Every event, for a time that is an expression and so has no index of its own.
MATCH (event:Event)
RETURN event

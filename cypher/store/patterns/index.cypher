CREATE INDEX cotiles_event_time IF NOT EXISTS FOR (event:Event) ON (event.key)

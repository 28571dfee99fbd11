// From this format on, every result node and relationship has the property `cotiles: true`. Before
// these statements run, upkeep/marking.py gives it to the results that format 1 wrote.

// These constraints could reject an application's writes. Each is dropped only if we made it, and
// V001's index on the actors' ids then takes the place of the last.
DROP CONSTRAINT cotiles_community_id IF EXISTS;
DROP CONSTRAINT cotiles_window_index IF EXISTS;
DROP CONSTRAINT cotiles_actor_unique IF EXISTS;

// With the mark as their first key, these hold none of the application's nodes, and leave it free
// to make its own indexes and constraints on the same label.
CREATE INDEX cotiles_community_key IF NOT EXISTS FOR (c:Community) ON (c.cotiles, c.id);
CREATE INDEX cotiles_window_key IF NOT EXISTS FOR (w:Window) ON (w.cotiles, w.index);
CREATE INDEX cotiles_anomaly_key IF NOT EXISTS FOR (a:Anomaly) ON (a.cotiles, a.id);

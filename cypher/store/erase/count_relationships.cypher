// Run for each of our types in the place of this one.
MATCH ()-[link:SCORED {cotiles: true}]->()
RETURN count(link) AS count

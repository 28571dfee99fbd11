"""Changes that an application makes to what it has already written.

Each is made twice: in the graph with Cypher, and in a list of the interactions with Python. The
list is what `analyze` is given in the end. Each can be repeated, since the driver may retry it.
"""

import random
import subprocess
import sys
import tempfile
from dataclasses import dataclass, field

import neo4j

from benchmarks.service.instance import environment_for
from cotiles.localdb.server import Address
from cotiles.stream.interactions import ActorId, Interaction

_RECENT_ROWS = 200
# An interaction is a relationship or a message between two actors, and these edit either.
_RELABEL = """
MATCH (:Actor {id: $actor})-[link:INTERACTED|SENT]->(other)
FOREACH (_ IN CASE WHEN link:SENT THEN [] ELSE [1] END | SET link.labels = $labels)
FOREACH (_ IN CASE WHEN link:SENT THEN [1] ELSE [] END | SET other.labels = $labels)
"""
_RENAME = "MATCH (actor:Actor {id: $old}) SET actor.id = $new"
_MERGE = """
MATCH (old:Actor {id: $old}), (new:Actor {id: $new})
CALL (old, new) {
  MATCH (old)-[interaction:INTERACTED]-()
  WITH DISTINCT interaction, startNode(interaction) AS source, endNode(interaction) AS target
  WITH interaction,
       CASE source WHEN old THEN new ELSE source END AS source,
       CASE target WHEN old THEN new ELSE target END AS target
  CREATE (source)-[copy:INTERACTED]->(target)
  SET copy = properties(interaction)
}
CALL (old, new) { MATCH (old)-[:SENT]->(message) CREATE (new)-[:SENT]->(message) }
CALL (old, new) { MATCH (old)<-[:TO]-(message) CREATE (new)<-[:TO]-(message) }
DETACH DELETE old
"""
_OVERWRITE = "MATCH (actor:Actor {id: $actor}) SET actor = {id: $actor}"
_DELETE = "MATCH (actor:Actor {id: $actor}) DETACH DELETE actor"


@dataclass
class Editor:
    """Edits actors that have written lately, so that each edit changes live results."""

    address: Address
    driver: neo4j.Driver
    chance: random.Random
    rows: list[Interaction] = field(default_factory=list)
    """The interactions that the graph should hold."""
    actors: set[ActorId] = field(default_factory=set)
    """The actors that the graph should hold, some of which may have lost all their interactions."""
    has_outdated_past: bool = False
    """Whether `forget` has left what came before the kept history, and no edit has replayed it."""

    def note(self, written: list[Interaction]) -> None:
        """Take account of interactions that the application has committed."""
        self.rows += written
        self.actors.update(actor for row in written for actor in (row.source, row.target))

    def relabel(self) -> None:
        """Give all that an actor has ever written another label."""
        actor, labels = self._choose(), ["edited"]
        self.driver.execute_query(_RELABEL, actor=actor, labels=labels)
        self.rows = [r._replace(labels=labels) if r.source == actor else r for r in self.rows]

    def rename(self) -> None:
        """Change an actor's id."""
        old = self._choose()
        new = f"renamed {old} at {len(self.rows)}" if isinstance(old, str) else -len(self.rows)
        self.driver.execute_query(_RENAME, old=old, new=new)
        self._replace(old, new)

    def merge(self) -> None:
        """Move an actor's interactions to another, and delete it."""
        old = self._choose()
        new = self._choose(other_than=old)
        self.driver.execute_query(_MERGE, old=old, new=new)
        self._replace(old, new)

    def overwrite(self) -> None:
        """Replace all of an actor's properties, as an object mapper does when it saves."""
        self.driver.execute_query(_OVERWRITE, actor=self._choose())

    def delete(self) -> None:
        """Erase an actor with DETACH DELETE."""
        actor = self._choose()
        self.driver.execute_query(_DELETE, actor=actor)
        self._remove(actor)
        self.has_outdated_past = False

    def forget(self) -> None:
        """Erase an actor with `cotiles forget`."""
        actor = self._choose()
        command = [sys.executable, "-m", "cotiles", "forget", "--yes", "--", str(actor)]
        with tempfile.TemporaryDirectory() as folder:
            subprocess.check_output(command, env=environment_for(self.address), cwd=folder)
        self._remove(actor)
        self.has_outdated_past = True

    def _choose(self, other_than: ActorId | None = None) -> ActorId:
        recent = self.rows[-_RECENT_ROWS:]
        return self.chance.choice([row.source for row in recent if row.source != other_than])

    def _replace(self, old: ActorId, new: ActorId) -> None:
        self.has_outdated_past = False
        renamed = {old: new}
        self.actors = self.actors - {old} | {new}
        self.rows = [
            row._replace(
                source=renamed.get(row.source, row.source),
                target=renamed.get(row.target, row.target),
            )
            for row in self.rows
        ]

    def _remove(self, actor: ActorId) -> None:
        self.actors.remove(actor)
        self.rows = [row for row in self.rows if actor not in (row.source, row.target)]


EDITS = (
    Editor.relabel,
    Editor.rename,
    Editor.merge,
    Editor.overwrite,
    Editor.delete,
    Editor.forget,
)

"""Refuses a bad pattern before anything is written. Neo4j is the judge, through EXPLAIN."""

import logging
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from cotiles.display.words import counted
from cotiles.errors import InputError
from cotiles.store import times
from cotiles.store.connection import DatabaseError
from cotiles.store.patterns.statements import PatternCypher, patterns_of
from cotiles.store.store import Store
from cotiles.store.times import EARLIEST, LATEST

_TRIED_EVENTS = 200
_MOST_MATCHES = 250
"""On average for an event. A mail may go to thousands, but not every mail does."""
_FEWEST_EVENTS = 20
"""Fewer events are judged as if there were this many, since their average says little."""
_UNBOUNDED = re.compile(r"\*(\d*\.\.)?[ \]]|\{\d*, ?\*?\}")
_OPTIONAL_KEYS = ("where", "labels", "amount", "event_id")
_OF_EVENT_ALONE = "Give an expression that speaks of event alone."
_REMEDIES = {
    "match": "Give just the path, without MATCH or RETURN.",
    "time": _OF_EVENT_ALONE,
    "where": "Give just a condition on the names in match, without WHERE.",
    "labels": "Give an expression such as [(event)-[:TAGGED]->(tag:Tag) | tag.name].",
    "amount": "Give an expression such as event.amount.",
    "event_id": _OF_EVENT_ALONE,
}

log = logging.getLogger(__name__)


def refuse_bad_patterns(store: Store) -> None:
    """Try each pattern of the mapping on a few events. Nothing is written.

    Raises:
        InputError: A pattern writes, does not parse, lacks a name, or would scan or multiply
            without bound. The message names the pattern, its key and the remedy.
    """
    for cypher in patterns_of(store.schema):
        if _fault(store, cypher) is None:
            continue
        for key, part in _growing_parts(cypher):
            if fault := _fault(store, part, _REMEDIES[key]):
                raise InputError(f"Pattern {cypher.number}, {key}: {fault}")


def why_no_interaction(store: Store, cypher: PatternCypher) -> str | None:
    """Say which test every match of a pattern fails, or return None if one passes them all."""
    mapping = store.schema.mapping
    statement = cypher.statement("any_match")
    ranges = times.ranges(EARLIEST, LATEST, mapping.time_type)

    def first_match(tests: int) -> dict[str, Any] | None:
        rows = store.database.read(statement, {"tests": tests, "ranges": ranges})
        return rows[0] if rows else None

    if first_match(4):
        return None
    place = f"Pattern {cypher.number}"
    if match := first_match(3):
        given = "nothing" if match["time"] is None else f"{match['time']!r}, which is no time"
        return (
            f"{place}, time: it gives {given}. Make it give a datetime, a date, epoch seconds or "
            "ms, or text that starts like 2024-03-01. "
            f"The event has the properties {_listed(match['eventKeys'])}."
        )
    if match := first_match(2):
        return (
            f"{place}: its actors have no text or integer in {_listed(mapping.id_property)}. "
            f"Set id_property. The source has the properties {_listed(match['sourceKeys'])}."
        )
    if match := first_match(1):
        ends = match["sourceLabels"] + ([] if cypher.is_two_sided else match["targetLabels"])
        return (
            f"{place}: its ends are labelled {_listed(ends)}, but actor_labels has "
            f"{_listed(mapping.actor_labels)}. Add their labels to actor_labels."
        )
    if first_match(0):
        return f"{place}, where: no match meets it. Loosen the condition."
    return f"{place}, match: the graph has no such path. Check its labels, types and arrows."


def warn_of_unreadable_events(store: Store) -> None:
    """Say how many events each pattern leaves out for their times. This looks at every event."""
    ranges = times.ranges(EARLIEST, LATEST, store.schema.mapping.time_type)
    for cypher in patterns_of(store.schema):
        [found] = store.database.read(cypher.statement("unreadable"), {"ranges": ranges})
        if found["events"]:
            log.warning(
                "Pattern %d leaves out %s whose time is missing or cannot be read.",
                cypher.number,
                counted(found["events"], f"{cypher.events.token} event"),
            )


def _listed(names: Sequence[str]) -> str:
    return ", ".join(sorted(set(names))) or "(none)"


def _growing_parts(cypher: PatternCypher) -> Iterator[tuple[str, PatternCypher]]:
    """The path alone, and then with one more key each time, so that a fault can be placed."""
    part = cypher.pattern.model_copy(update=dict.fromkeys(_OPTIONAL_KEYS) | {"time": "null"})
    for key in _REMEDIES:
        part = part.model_copy(update={key: getattr(cypher.pattern, key)})
        yield key, replace(cypher, pattern=part)


def _fault(store: Store, cypher: PatternCypher, remedy: str = "") -> str | None:
    """What is wrong with a pattern, or None. It is run only if its plan is harmless."""
    statement = cypher.statement("trial")
    limits = {"events": _TRIED_EVENTS, "matches": _TRIED_EVENTS * _MOST_MATCHES}
    try:
        with store.database.explaining_failures(), store.database.session() as session:
            summary = session.run(f"EXPLAIN {statement}", limits).consume()
        if summary.query_type != "r":
            return "it writes to the graph, and a pattern may only read. Remove that clause."
        if fault := next(_faults_of_plan(summary.plan or {}), None):
            return fault
        [trial] = store.database.read(statement, limits)
    except DatabaseError as error:
        if not error.code.startswith(("Neo.ClientError.Statement", "Neo.ClientError.Procedure")):
            raise
        # The position in Neo4j's message is that in our query, which the user has never seen.
        cause = re.split(r" \(line \d+|\n", str(error).removeprefix(f"{store.database.place}: "))[0]
        return f'Neo4j says "{cause[:200]}". {remedy}'
    if trial["matches"] >= max(trial["events"], _FEWEST_EVENTS) * _MOST_MATCHES:
        return (
            f"it multiplies: {trial['events']} events give {trial['matches']:,} matches or more. "
            "To pair the actors who share something, end the path there and name that node item."
        )
    return None


def _faults_of_plan(plan: dict[str, Any], *, is_for_each_event: bool = False) -> Iterator[str]:
    operator, details = plan["operatorType"], plan["args"].get("Details", "")
    if re.search("ProcedureCall|LoadCSV", operator):
        yield "it calls a procedure or loads a file. Give only a path and expressions."
    if re.search("VarLength|Repeat|Shortest", operator) and _UNBOUNDED.search(details):
        yield "a path of any length could reach the whole graph. Bound it, as in *1..3."
    if is_for_each_event and "Scan" in operator:
        yield (
            f"it would scan {details} for each event. Join every part of the path to event by a "
            "relationship, or create an index on the property that finds that part."
        )
    # Our own scan for the events is the leftmost leaf, and all else is repeated for each of them.
    for side, child in enumerate(plan.get("children", [])):
        yield from _faults_of_plan(child, is_for_each_event=is_for_each_event or side > 0)

"""Reads a sample of a graph, and tries candidates on it. Every read is bounded, and none writes."""

from typing import Any

from cotiles.settings.mapping import MappingSettings
from cotiles.settings.patterns import PathPattern
from cotiles.store.discovery.candidates import CandidatePath
from cotiles.store.discovery.ranking import PathTrial
from cotiles.store.discovery.sample import GraphSample, Properties, SampledNode, SampledType
from cotiles.store.names import DERIVED_TYPE, FEATURES, MODEL, PREFIXED_TOKENS, REMOVAL_TYPE
from cotiles.store.patterns.statements import PatternCypher
from cotiles.store.schema import Schema
from cotiles.store.store import Store

_NODES_OF_LABEL = 200
_RELATIONSHIPS_OF_TYPE = 500
_LINKS_OF_NODE = 200
TRIED_EVENTS = 100_000
TRIED_MATCHES = 20_000


def read_sample(store: Store) -> GraphSample:
    """Sample each label and each type of relationship, but for those that cotiles wrote."""
    prefixes = [model["prefix"] for model in store.read("store/model/read_all")]
    our_tokens = {
        prefix + token for prefix in prefixes for token in {*PREFIXED_TOKENS, DERIVED_TYPE}
    }
    our_keys = {
        prefix + key
        for prefix in prefixes
        for names in (MODEL, *FEATURES.values())
        for key in names.actor_properties
    }

    def theirs(names: list[str]) -> list[str]:
        # No setting can hold a name with a backslash or a control character.
        usable = [name for name in names if name.isprintable() and "\\" not in name]
        return sorted(name for name in usable if not name.lower().startswith("cotiles"))

    def properties(pairs: list[list[Any]]) -> Properties:
        found = dict(pairs)
        return {key: found[key] for key in theirs(list(found.keys() - our_keys))}

    [in_use] = store.read("store/schema/names_in_use")
    labels = {
        label: _under(store, actor_labels=(label,)).read(
            "store/inspect/label", limit=_NODES_OF_LABEL
        )[0]
        for label in theirs(in_use["labels"])
        if label not in our_tokens
    }
    typed = {
        name: _under(store, relationship_types=(name,))
        for name in theirs(in_use["types"])
        if name not in our_tokens and name != REMOVAL_TYPE
    }
    links = {
        name: one.read("store/inspect/sample", limit=_RELATIONSHIPS_OF_TYPE)
        for name, one in typed.items()
    }
    wanted = {key for found in labels.values() for key in found["nodes"]}
    wanted |= {row[end] for rows in links.values() for row in rows for end in ("source", "target")}
    nodes = {
        row["node"]: SampledNode(theirs(row["labels"]), properties(row["properties"]), row["links"])
        for row in store.read("store/inspect/nodes", nodes=sorted(wanted), limit=_LINKS_OF_NODE)
    }
    types = {
        name: SampledType(
            typed[name].value("store/interactions/total"),
            [properties(row["properties"]) for row in rows],
            # A node may have been deleted between the two reads.
            [nodes[row["source"]] for row in rows if row["source"] in nodes],
            [nodes[row["target"]] for row in rows if row["target"] in nodes],
        )
        for name, rows in links.items()
        if rows
    }
    totals = {label: found["total"] for label, found in labels.items() if found["total"]}
    unique = {(row["label"], row["key"]) for row in store.read("store/inspect/unique_keys")}
    return GraphSample(totals, list(nodes.values()), types, unique)


def try_candidate(store: Store, candidate: CandidatePath) -> PathTrial:
    """Run a candidate's own Cypher on the first of its events."""
    found = first_matches(store, candidate.pattern)
    pairs = [(source, target) for source, target in found["pairs"]]
    is_whole = len(pairs) < TRIED_MATCHES and candidate.events <= TRIED_EVENTS
    example = {key: found[key] for key in ("source", "target", "time", "labels")}
    return PathTrial(candidate, pairs, is_whole, (found["first"], found["last"]), example)


def first_matches(store: Store, pattern: PathPattern) -> dict[str, Any]:
    """What `store/patterns/sample` returns for a pattern."""
    statement = PatternCypher.of(pattern, 1, store.schema).statement("sample")
    [found] = store.database.read(statement, {"events": TRIED_EVENTS, "matches": TRIED_MATCHES})
    return found


def _under(store: Store, **mapped: tuple[str, ...]) -> Store:
    return store.under(Schema(MappingSettings().model_copy(update=mapped)))

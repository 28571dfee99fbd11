"""Streams to put into a graph with plain Cypher, and what `analyze` says it should then hold."""

import pickle
import random
from datetime import UTC, datetime

import pandas as pd

import cotiles
from cotiles.pipeline.processor import Processor
from cotiles.settings.model import ModelSettings
from cotiles.settings.processing import ProcessingSettings
from cotiles.stream.interactions import Interaction, Interactions
from cotiles.stream.time import DAY, to_datetime, to_micros

START = to_micros(datetime(2024, 1, 1, tzinfo=UTC))
SETTINGS = {"ttl": "4d", "window": "2d"}
ACTOR_KEYS = (
    *("communityIds", "coreCommunityIds", "communityId", "communityRole", "outlierScore"),
    *("communityFocus", "labelSetMatch", "isOutlier", "misfitScore", "outlierReason", "topLabels"),
    *("changeScore", "attentionScore", "attentionReason", "needsAttention", "attentionSince"),
    "lastSeenAt",
)
SCORED_KEYS = (
    *("outlierScore", "communityFocus", "labelSetMatch", "isOutlier", "misfitScore"),
    *("communityId", "communityRole", "changeScore", "attentionScore", "needsAttention"),
    *("communityIds", "coreCommunityIds"),
)
INACTIVE = {"communityRole": "inactive", "communityIds": [], "coreCommunityIds": []}
_latest_windows = {}


def day(number):
    return START + round(number * DAY)


def stream(seed=0, days=12, rows=360, start=START):
    """Groups of five that drift along a line of actors, so that communities come and go."""
    rng, found = random.Random(seed), []
    for _ in range(rows):
        hour = rng.randrange(days * 24)
        group = rng.randrange(3) + hour // 72
        members = range(group * 4, group * 4 + 5) if rng.random() < 0.9 else range(30)
        source, target = rng.choice(members), rng.choice(members)
        labels = sorted({f"topic {group % 4}", rng.choice("abc")})
        found.append(Interaction(f"a{source}", f"a{target}", start + hour * DAY // 24, labels))
    return sorted(found, key=lambda row: row.time)


def triangle(time, names="abc", labels=("x",)):
    return [Interaction(names[i], names[i - 1], time, list(labels)) for i in range(3)]


def cypher(driver, query, **parameters):
    return [record.data() for record in driver.execute_query(query, parameters).records]


def create(driver, rows):
    """As an application would."""
    cypher(
        driver,
        """UNWIND $rows AS row
        MERGE (source:Actor {id: row[0]}) MERGE (target:Actor {id: row[1]})
        CREATE (source)-[:INTERACTED {timestamp: row[2], labels: row[3]}]->(target)""",
        rows=[[r.source, r.target, to_datetime(r.time), list(r.labels)] for r in rows],
    )


def delete(driver, row):
    cypher(
        driver,
        """MATCH (:Actor {id: $source})-[r:INTERACTED]->(:Actor {id: $target})
        WHERE r.timestamp = $time AND r.labels = $labels WITH r LIMIT 1 DELETE r""",
        **row._replace(time=to_datetime(row.time))._asdict(),
    )


def processor(store, service=False, model=SETTINGS, **processing):
    return Processor(
        store, ModelSettings(**model), ProcessingSettings(**processing), service=service
    )


def process(store, model=SETTINGS, **processing):
    with processor(store, model=model, **processing) as one:
        return one.process()


def dump(driver):
    """Every node and relationship, with the ids that show whether it was made anew."""
    nodes = "MATCH (n) RETURN elementId(n) AS id, labels(n), properties(n) ORDER BY id"
    links = """MATCH (a)-[r]->(b)
        RETURN elementId(r) AS id, elementId(a), type(r), properties(r), elementId(b) ORDER BY id"""
    return cypher(driver, nodes), cypher(driver, links)


def last_transaction(driver):
    """A bookmark names the last transaction that was committed, by anyone."""
    with driver.session() as session:
        session.run("RETURN 1").consume()
        return session.last_bookmarks().raw_values


def count(driver, pattern="()-[:INTERACTED]->()"):
    return cypher(driver, f"MATCH {pattern} RETURN count(*) AS n")[0]["n"]


def results(driver, prefix="", actor_id="a.id", actor_pattern="(a)"):
    """All that cotiles wrote but scoredAt and the mark, read without any of its own queries."""

    def read(query):
        rows = driver.execute_query(query.replace("@", prefix).replace("a.id", actor_id)).records
        return {tuple(row)[:-1]: _plain(tuple(row)[-1]) for row in rows}

    def read_links(name, columns):
        return read(f"MATCH (a)-[r:@{name} {{cotiles: true}}]->(b) RETURN {columns}")

    actors = read(
        f"MATCH {actor_pattern} WHERE a.@communityRole IS NOT NULL RETURN a.id, properties(a)"
    )
    return {
        "actors": {
            actor: {key: values[prefix + key] for key in ACTOR_KEYS if prefix + key in values}
            for actor, values in actors.items()
        },
        "communities": read("MATCH (c:@Community {cotiles: true}) RETURN c.id, properties(c)"),
        "windows": read("MATCH (w:@Window {cotiles: true}) RETURN w.index, properties(w)"),
        "members": read_links("MEMBER_OF", "a.id, b.id, collect(properties(r))"),
        "scored": read_links("SCORED", "a.id, b.index, collect(properties(r))"),
        "merge": read_links("MERGED_INTO", "startNode(r).id, b.id, collect(r.at)"),
        "split": read_links("SPLIT_FROM", "startNode(r).id, b.id, collect(r.at)"),
    }


def analyzed(rows, history=12, model=SETTINGS, idle=()):
    """The same, from the windows of `cotiles.detect`. `idle` actors are in the graph but no row."""
    rows = list(rows)
    *closed, last = _detected(rows, model)
    everyone = {*idle, *(actor for row in rows for actor in row[:2])}
    wanted = {key: {} for key in ("communities", "merge", "split")}
    for window in (*closed, last):
        for event in _records(window.events):
            community, kind = (event["communityId"],), event["kind"]
            if kind in ("death", "merge"):
                ending = {"active": False, "size": 0, "coreSize": 0, "endedAt": event["at"]}
                wanted["communities"][community] |= ending
                for key in ("strength", "strengthLevel"):
                    del wanted["communities"][community][key]
            if kind in ("merge", "split"):
                wanted[kind][*community, event["otherId"]] = [event["at"]]
        wanted["communities"] |= {(row["id"],): row for row in _records(window.communities)}
    return wanted | {
        "actors": {(actor,): INACTIVE for actor in everyone}
        | {(row["id"],): _only(row, ACTOR_KEYS) for row in _records(last.actors)},
        "windows": {
            (w.index,): {"index": w.index, "start": w.start, "end": w.end, **w.counts}
            | (_listed_communities(w) if w in closed[-history:] else {})
            for w in closed
        },
        "members": {
            (row["actor"], row["communityId"]): [_only(row, ("role", "since"))]
            for row in _records(last.memberships)
        },
        "scored": {
            (row["id"], window.index): [_only(row, SCORED_KEYS)]
            for window in closed[-history:]
            for row in _records(window.actors)
        },
    }


def assert_analyzed(driver, rows, prefix="", actor_id="a.id", actor_pattern="(a)", **options):
    found, wanted = results(driver, prefix, actor_id, actor_pattern), analyzed(rows, **options)
    for community in found["communities"].values():
        for key in ("normality", "focus", "focusWeights"):  # `circles` adds these, not the model.
            community.pop(key, None)
    # Where there are display names, the graph also keeps each community's name without them.
    for node in (*found["communities"].values(), *found["windows"].values()):
        for key in ("plainName", "communityPlainNames"):
            node.pop(key, None)
    for part in wanted:
        keys = found[part].keys() | wanted[part].keys()
        pairs = {key: (found[part].get(key), wanted[part].get(key)) for key in keys}
        differing = [(key, *pair) for key, pair in pairs.items() if pair[0] != pair[1]]
        assert not differing, f"{part}, as key, found and wanted: {differing[:3]}"


def _detected(rows, model):
    """Many tests compare several graphs with one stream, whose windows are therefore kept."""
    key = pickle.dumps((rows, model))
    if key not in _latest_windows:
        _latest_windows.clear()
        _latest_windows[key] = list(cotiles.detect(Interactions.from_rows(rows), **model))
    return _latest_windows[key]


def _listed_communities(window):
    lists = {"Ids": "id", "Names": "name", "Sizes": "size", "CoreSizes": "coreSize"}
    return {f"community{name}": window.communities[key].tolist() for name, key in lists.items()}


def _records(frame):
    return [
        {key: value for key, value in row.items() if isinstance(value, list) or not pd.isna(value)}
        for row in frame.to_dict("records")
    ]


def _only(row, keys):
    return {key: row[key] for key in keys if key in row}


def _plain(value):
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items() if key != "cotiles"}
    if isinstance(value, list):
        return list(map(_plain, value))
    return value.to_native() if hasattr(value, "to_native") else value

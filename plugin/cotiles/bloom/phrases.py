"""The saved Cypher: search phrases, and the actions on what is selected in a scene."""

import re
from typing import Any

from cotiles.bloom.identity import CREATED, numbered, stable_id
from cotiles.queries.library import entry
from cotiles.store.schema import Schema
from cotiles.store.shipped import query_text
from cotiles.store.values import literal

_PHRASES = {
    "Top outliers": "bloom/top-outliers",
    "Community map": "library/community-map",
    "Members of community $community": "library/community-graph",
    "Outliers in community $community": "bloom/community-outliers",
    "Communities about $label": "bloom/communities-about",
    "Around actor $actor": "library/actor-graph",
    "Members at risk": "bloom/members-at-risk",
    "Bridges between communities": "bloom/bridges",
    "Merges and splits": "bloom/merges-and-splits",
}
_ACTIONS = {
    "Actors: show their communities": "bloom/selected-communities",
    "Actors: show their live interactions": "bloom/selected-interactions",
    "Actors: show the interactions among them": "bloom/selected-among",
    "Communities: show their cores": "bloom/selected-cores",
    "Communities: show their lineage": "bloom/selected-lineage",
}


def search_phrases(schema: Schema, *, integer_ids: bool) -> list[dict[str, Any]]:
    parameters = _parameters(schema, integer_ids=integer_ids)
    phrases = [
        {
            "name": query_text(query).splitlines()[0].removeprefix("// "),
            "text": phrase,
            "params": [parameters[name] for name in re.findall(r"\$\w+", phrase)],
            **_saved(schema, query),
        }
        for phrase, query in _PHRASES.items()
    ]
    return numbered("tmpl", phrases)


def scene_actions(schema: Schema) -> list[dict[str, Any]]:
    everywhere = {"categories": None, "relationshipTypes": None}
    return [
        {"id": stable_id(query), "name": name, **everywhere, **_saved(schema, query)}
        for name, query in _ACTIONS.items()
    ]


def _saved(schema: Schema, query: str) -> dict[str, Any]:
    cypher = _cypher(schema, query)
    return {"createdAt": CREATED, "cypher": cypher, "isUpdateQuery": None, "hasCypherErrors": False}


def _cypher(schema: Schema, query: str) -> str:
    """Bloom has no defaults: a parameter that the user does not type becomes its value."""
    text = re.sub(r"(?m)^//.*\n", "", query_text(query)).replace("$prefix", literal(schema.prefix))
    folder, _, name = query.partition("/")
    if folder == "library":
        text = text.replace("$limit", entry(name).parameters["limit"])
    return schema.render(text).strip()


def _parameters(schema: Schema, *, integer_ids: bool) -> dict[str, dict[str, Any]]:
    ids = list(schema.mapping.id_properties.items())
    # Bloom suggests from one label and key, and knows nothing of qualified ids.
    label, key = ids[0] if len(ids) == 1 and not schema.mapping.qualify_ids else (None, None)
    declared = [
        _parameter("$community", "Integer", schema.own("Community"), "id"),
        _parameter("$actor", "Integer" if integer_ids else "String", label, key),
        _parameter("$label", "String", None, None) | {"cypher": _cypher(schema, "bloom/labels")},
    ]
    return {parameter["name"]: parameter for parameter in declared}


def _parameter(name: str, kind: str, label: str | None, key: str | None) -> dict[str, Any]:
    return {
        "name": name,
        "dataType": kind,
        "collapsed": False,
        "suggestionLabel": label,
        "suggestionProp": key,
        "suggestionBoolean": False,
        "cypher": None,
    }

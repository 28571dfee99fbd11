"""A shipped query may name a mapped property only in the forms that `Schema.render` swaps.

Any other form works on the default graph, and silently reads nothing under a mapping or a prefix.
The check errs on the safe side: a variable is suspect unless the query shows what it holds.
"""

import re

import pytest

from cotiles.settings.mapping import MappingSettings
from cotiles.store.names import MODEL, SCORED_FEATURES
from cotiles.store.schema import Schema
from cotiles.store.shipped import shipped

FOLDER = shipped("cypher")
FORECAST = (r"dropoutR\w+", r"silence\w+")
SCORED = [key for names in SCORED_FEATURES.values() for key in names.actor_properties]
USERS = ("id", "timestamp", "labels", r"verdict\w*")
MAPPED = "|".join([*USERS, *FORECAST, *SCORED, *MODEL.actor_properties])
COMMENT_OR_TEXT = re.compile(r"""//[^\n]*|/\*.*?\*/|(?<!\[)'[^'\n]*'(?!\])""", re.DOTALL)


def missed(query):
    """Return the places where a query may name a mapped property without its being swapped."""
    query = COMMENT_OR_TEXT.sub("", query)
    swapped = {*re.findall(r"\((\w+):Actor\b", query), *re.findall(r"\[(\w+):INTERACTED\b", query)}
    harmless = variables_of_other_things(query) - swapped

    def uses(pattern, unless):
        return [found[0] for found in re.finditer(pattern, query) if found[1] not in unless]

    by_dot = uses(rf"(?<![\w.$])(\w+)\.(?:{MAPPED})\b", unless=swapped | harmless)
    of_a_call = re.findall(rf"\w*\([^()]*\)\.(?:{MAPPED})\b", query)
    by_key = uses(rf"""(?<![\w.$])(\w+)\[['"](?:{MAPPED})['"]\]""", unless=harmless)
    projected = uses(rf"(\w+)\s*\{{(?:[^{{}}]*,)?\s*\.(?:\*|(?:{MAPPED})\b)", unless=harmless)
    assigned = uses(rf"(\w+)\s*\+?=\s*\{{[^{{}}]*\b(?:{MAPPED}):", unless=harmless)
    unlabelled = re.findall(rf"(?<!\w)[(\[]\w*\s*\{{[^{{}}]*\b(?:{MAPPED}):[^{{}}]*\}}[)\]]", query)
    inline = re.findall(r":(?:Actor|INTERACTED)\s*\{[^{}]*\}", query)
    inline = [found for found in inline if not re.fullmatch(r":Actor\s*\{id:[^:]*\}", found)]
    return [*by_dot, *of_a_call, *by_key, *projected, *assigned, *unlabelled, *inline]


def variables_of_other_things(query):
    """Return the variables that hold one of our own nodes or relationships, or a plain map."""
    ours = re.findall(r"[(\[](\w+):(?![\w|]*\b(?:Actor|INTERACTED)\b)[A-Z]", query)
    rows_of_parameters = re.findall(r"UNWIND \$\w+ AS (\w+)", query)
    lineage = "|".join(re.findall(r"\[(\w+):MERGED_INTO\|SPLIT_FROM", query))
    step = "|".join([lineage, *re.findall(rf"last\((?:{lineage})\) AS (\w+)", query)])
    ends_of_ours = [
        *re.findall(r":(?:MEMBER_OF|SCORED|MERGED_INTO\|SPLIT_FROM)[^\]]*\]->\((\w+)\)", query),
        *re.findall(rf"(?:start|end)Node\((?:{step})\) AS (\w+)", query),
    ]
    procedures = re.findall(r"CALL (\w+)\.", query)
    return {*ours, *rows_of_parameters, *ends_of_ours, *procedures}


@pytest.mark.parametrize(
    "query",
    [
        "MATCH (a:Actor) RETURN a {.id}",
        "MATCH (a:Actor) RETURN a {.name, .communityId}",
        "MATCH (a:Actor) RETURN a {.*}",
        "MATCH (a:Actor) RETURN a['id']",
        "MATCH (a:Actor) WITH a AS b RETURN b.id",
        "MATCH (a:Actor) WITH collect(a) AS everyone RETURN [b IN everyone | b.outlierScore]",
        "MATCH (:Actor)--(b) RETURN b.id",
        "MATCH (b) WHERE b:Actor RETURN b.id",
        "MATCH ()-[r]->() RETURN r.timestamp",
        "MATCH ()-[r:INTERACTED]->() RETURN startNode(r).id",
        "MATCH ()-[r:INTERACTED {labels: $labels}]->() RETURN r",
        "MATCH (a:Actor {communityRole: $role}) RETURN a",
        "MATCH (a:Actor {id: $id, isOutlier: true}) RETURN a",
        "MATCH (a {id: $id}) RETURN a",
        "MATCH (a:Actor) SET a += {isOutlier: true}",
    ],
)
def test_a_form_that_the_rewriting_misses_is_found(query):
    mapping = MappingSettings(id_property=["key"], time_property="at", labels_property="tags")
    rendered = Schema(mapping, "x_").render(query)
    assert re.search(rf"\b(?:{MAPPED})\b|\.\*", rendered.replace("$id", ""))
    assert len(missed(query)) == 1


def test_the_forms_that_are_swapped_and_the_properties_of_other_things_pass():
    query = """UNWIND $rows AS row // b.id
        MATCH (a:Actor {id: row.id})-[r:INTERACTED]-(), (c:Community {cotiles: true, id: 1})
        RETURN a.id, a.isOutlier, r.timestamp, c {.id, .labels}, 'b.id'"""
    assert missed(query) == []


def test_every_shipped_query_names_mapped_properties_in_a_form_that_is_swapped():
    files = sorted(FOLDER.rglob("*.cypher"))
    found = {file.relative_to(FOLDER).as_posix(): missed(file.read_text()) for file in files}
    assert len(found) > 100
    assert {name: places for name, places in found.items() if places} == {}

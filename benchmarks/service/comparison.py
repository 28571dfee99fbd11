"""Compares the results in a graph with those of `analyze`, as `tests.store.graphs` gives both."""

import re
from collections import defaultdict
from typing import Any

Results = dict[str, dict[tuple, Any]]

# For each part of the results, the places in its keys that hold a community's id.
_IDS_IN_KEYS = {"communities": (0,), "members": (1,), "merge": (0, 1), "split": (0, 1)}
# A kept window has these lists, each in the order of its `communityIds`.
_BESIDE_THE_IDS = {"communityNames", "communitySizes", "communityCoreSizes"}


def differences(found: Results, wanted: Results) -> list[str]:
    """Describe each node or relationship that is missing, extra or different."""
    return [
        f"{part} {key}: {found[part].get(key)} in the graph, not {wanted[part].get(key)}"
        for part in wanted
        for key in sorted(found[part].keys() | wanted[part].keys(), key=repr)
        if found[part].get(key) != wanted[part].get(key)
    ]


def within_kept_history(results: Results) -> Results:
    """Leave out the windows, communities and lineage from before the first window with scores."""
    first = min(window for _, window in results["scored"])
    start = results["windows"][first,]["start"]
    communities = {
        key: values
        for key, values in results["communities"].items()
        if values["active"] or values["endedAt"] > start
    }
    windows = {key: values for key, values in results["windows"].items() if key >= (first,)}
    lineage = {
        kind: {pair: times for pair, times in results[kind].items() if max(times) > start}
        for kind in ("merge", "split")
    }
    return results | lineage | {"communities": communities, "windows": windows}


def under_the_ids_of(found: Results, wanted: Results) -> Results:
    """Give each community of `wanted` the id of its exact counterpart in `found`.

    The graph's communities keep their ids when an actor is erased, while `analyze` numbers them
    afresh. One with no counterpart gets a negative id, and so shows as a difference.
    """
    counterparts = _by_description(found)
    ids = {}
    for description, communities in _by_description(wanted).items():
        ids |= {community: -community for community in communities}
        ids |= dict(zip(communities, counterparts.get(description, ()), strict=False))
    return {
        part: {
            _translate_key(part, key, ids): _translate(value, ids) for key, value in rows.items()
        }
        for part, rows in wanted.items()
    }


def _by_description(results: Results) -> dict[tuple, list[int]]:
    """The communities' ids, by all that is known of each apart from its id."""
    members = defaultdict(list)
    for actor, community in results["members"]:
        members[community].append(actor)
    described = defaultdict(list)
    for (community,), properties in sorted(results["communities"].items()):
        others = {key: _hashable(value) for key, value in properties.items() if key != "id"}
        described[frozenset(others.items()), frozenset(members[community])].append(community)
    return described


def _hashable(value: Any) -> Any:
    return tuple(value) if isinstance(value, list) else value


def _translate_key(part: str, key: tuple, ids: dict[int, int]) -> tuple:
    places = _IDS_IN_KEYS.get(part, ())
    return tuple(ids[value] if place in places else value for place, value in enumerate(key))


def _translate(value: Any, ids: dict[int, int]) -> Any:
    if isinstance(value, list):
        return [_translate(item, ids) for item in value]
    if not isinstance(value, dict):
        return value
    translated = dict(value)
    for key in value.keys() & {"id", "communityId"}:
        translated[key] = ids[value[key]]
    for key in value.keys() & {"communityIds", "coreCommunityIds"}:
        translated[key] = sorted(ids[community] for community in value[key])
    for key in value.keys() & _BESIDE_THE_IDS:
        new_ids = [ids[community] for community in value["communityIds"]]
        translated[key] = [item for _, item in sorted(zip(new_ids, value[key], strict=True))]
    for key in value.keys() & {"outlierReason", "attentionReason"}:
        translated[key] = re.sub(
            r"(?<=community )\d+", lambda number: str(ids[int(number[0])]), value[key]
        )
    return translated

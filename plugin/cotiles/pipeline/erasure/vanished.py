"""Finds the actors that a model still mentions and the graph no longer has, and erases them.

It needs no list of whom to erase. So the same work follows `cotiles forget`, completes one that
was interrupted, and cleans up after an application's own `DETACH DELETE`.
"""

from collections.abc import Iterable
from itertools import chain
from uuid import uuid4

from cotiles.pipeline.erasure.mentions import Departed, Mention
from cotiles.pipeline.erasure.rewriting import rewrite_history
from cotiles.pipeline.erasure.traces import all_traces, checkpointed_actors
from cotiles.store.locking.fence import Fence
from cotiles.store.reading.interactions import StreamReader
from cotiles.store.reading.state import Progress, read_state
from cotiles.store.store import Store
from cotiles.store.times import LATEST
from cotiles.stream.interactions import ActorId


def has_vanished(store: Store) -> bool:
    """Whether `erase_vanished` has work to do. This writes nothing, and needs no lease."""
    state = read_state(store)
    if state is None:
        return False
    if _is_unfinished(store):
        return True
    departed = Departed.among(store, chain(checkpointed_actors(store), _mentions(store)))
    return bool(departed) or _lost_active_actors(store, state.progress)


def erase_vanished(lease: Fence, known: Iterable[ActorId] = ()) -> bool:
    """Take every actor that has left the graph out of all that one model wrote.

    The other communities keep their ids. It is safe to interrupt and to repeat.

    Args:
        lease: The model's lease, which the caller holds.
        known: Further ids to erase if no actor has them, which may be mentioned only in free text.

    Returns:
        Whether anything was written. The caller must then drop what it has in memory, and score
        the model, since other actors' reasons can quote the former name of a community.
    """
    store = lease.store
    if (state := read_state(store)) is None:
        return False
    checkpointed = checkpointed_actors(store)
    departed = Departed.among(store, chain(known, checkpointed, _mentions(store)))
    must_rewrite = (
        _is_unfinished(store)
        or not departed.ids.isdisjoint(checkpointed)
        or _lost_active_actors(store, state.progress)
        or (bool(departed) and _lost_interactions(store, state.progress))
    )
    if must_rewrite:
        begin_erasure(lease)
    erased = [trace.erase(lease, departed) for trace in all_traces()] if departed else []
    if must_rewrite:
        rewrite_history(lease, departed)
    elif any(erased):
        # The rolling check must not take the changed names for someone else's edit.
        values = {"scored": False, "checksums": [], "resultsChecksum": None}
        lease.write("store/model/set", values=values)
    return must_rewrite or any(erased)


def begin_erasure(lease: Fence) -> None:
    """Note that an erasure is under way, so that whoever comes next completes it.

    The new generation stops any method that is running from writing what it read before.
    """
    values = {"erasing": True, "scored": False, "generation": uuid4().hex}
    lease.write("store/model/set", values=values)


def _is_unfinished(store: Store) -> bool:
    return bool((store.model_node() or {}).get("erasing"))


def _mentions(store: Store) -> Iterable[Mention]:
    return chain.from_iterable(trace.mentions(store) for trace in all_traces() if trace.mentions)


def _lost_active_actors(store: Store, progress: Progress) -> bool:
    """An actor that came and went inside the open window is in no checkpoint, yet shaped ids."""
    has_fewer = store.value("store/actors/count") < progress.actors
    return has_fewer and _lost_interactions(store, progress)


def _lost_interactions(store: Store, progress: Progress) -> bool:
    if progress.clock is None:
        return False
    reader = StreamReader(store)
    pending = reader.count(progress.clock, LATEST)
    return reader.recount() - pending < progress.accounted - progress.ahead

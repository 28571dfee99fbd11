"""Gives the mark to the results in a graph of format 1."""

from dataclasses import replace

from cotiles.store.locking.lease import Lease
from cotiles.store.names import FEATURES, MODEL


def mark_results(lease: Lease) -> None:
    """Mark what has the shape of our results. It is safe to interrupt and to repeat.

    Args:
        lease: The model's lease, which keeps an older cotiles from writing meanwhile.
    """
    store = lease.store.under(replace(lease.store.schema, marked=False))
    written = [MODEL, *(FEATURES[name] for name in (store.model_node() or {}).get("features", ()))]
    for names in written:
        for label in names.labels:
            lease.repeat(store.render_for("store/marking/nodes", label))
        for name in names.types:
            lease.repeat(store.render_for("store/marking/relationships", name))

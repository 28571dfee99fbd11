"""How loads take turns with each other, and how processing knows to wait for one."""

from cotiles.store.locking.lease import holder_of
from cotiles.store.store import Store

LEASE, BULK_ROLE = "load", "bulk load"
"""Loads and unloads take turns under this lease. Processing waits for a holder in this role."""


def is_loading(store: Store) -> bool:
    """Whether a load or an unload of more than one transaction is under way."""
    holder = holder_of(store, LEASE)
    return holder is not None and holder["role"] == BULK_ROLE

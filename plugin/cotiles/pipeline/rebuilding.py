"""Recomputes a model from the interactions in the graph."""

import logging

from cotiles.pipeline.outcome import Outcome
from cotiles.pipeline.processor import Processor
from cotiles.pipeline.tracker import Report
from cotiles.settings.mapping import MappingSettings
from cotiles.settings.model import ModelSettings
from cotiles.settings.processing import ProcessingSettings
from cotiles.store.locking.lease import Lease, model_lease
from cotiles.store.reading.state import read_state
from cotiles.store.schema import Schema
from cotiles.store.store import Store, override
from cotiles.store.upkeep.install import refuse_other_graph
from cotiles.store.upkeep.migrations import migrate
from cotiles.store.upkeep.removal import uninstall

log = logging.getLogger(__name__)


def rebuild(
    store: Store,
    model: ModelSettings,
    processing: ProcessingSettings,
    mapping: MappingSettings,
    report: Report | None = None,
) -> Outcome:
    """Forget the results and compute them anew.

    The settings that were given take the place of those that the graph remembers. A new mapping
    needs other indexes, so the model is then uninstalled and installed again.
    """
    state = read_state(store)
    remapped = store.under(Schema(override(store.schema.mapping, mapping), store.schema.prefix))
    if state and state.progress.deleted:
        log.warning(
            "%s expired interactions have been deleted, so the history starts after them.",
            f"{state.progress.deleted:,}",
        )
    if remapped.schema.mapping.model_dump() != store.schema.mapping.model_dump():
        refuse_other_graph(remapped, always=True)
        model = override(state.settings, model) if state and state.settings else model
        if state is not None:
            _refuse_beside_a_service(store)
        if uninstall(store, keep_vocabulary=True):
            migrate(remapped, reinstalling=True)
    elif state is not None:
        migrate(store)
    with Processor(remapped, model, processing, report=report) as processor:
        return processor.rebuild()


def _refuse_beside_a_service(store: Store) -> None:
    """A service follows new model settings, but it keeps the mapping that it started with."""
    with Lease(store, model_lease(store), "command", needs_no_service="Changing the mapping"):
        pass

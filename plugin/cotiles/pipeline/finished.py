"""Tells, without a lease or a write, whether a run would have anything to do."""

from cotiles.pipeline.clock import count_ahead
from cotiles.pipeline.erasure import has_vanished
from cotiles.pipeline.expiry import needed_after
from cotiles.pipeline.ledger import history_of
from cotiles.pipeline.survey import Depth, Findings, survey
from cotiles.pipeline.verification import is_freshly_verified, is_intact
from cotiles.settings.processing import ProcessingSettings
from cotiles.store.display_names import read_names
from cotiles.store.patterns.comparison import is_in_step
from cotiles.store.reading.interactions import StreamReader
from cotiles.store.reading.state import StoredState, replayable
from cotiles.store.store import Store
from cotiles.store.times import EARLIEST
from cotiles.store.verdicts import read_verdicts


def is_finished(store: Store, state: StoredState, processing: ProcessingSettings) -> bool:
    """Whether processing under these settings would change nothing. Cheap questions come first."""
    progress, reader = state.progress, StreamReader(store)
    deletes = processing.on_expiry == "delete"
    as_recorded = Findings(None, progress.drift, progress.unreadable, progress.ahead)
    return (
        progress.scored
        and is_freshly_verified(progress)
        and processing.clock != "wall"
        and progress.history == history_of(progress, processing)
        and progress.accounted == reader.total
        and progress.ahead == count_ahead(reader, state.clock)
        and progress.actors == store.value("store/actors/count")
        and not (deletes and reader.any_between(EARLIEST, needed_after(store)))
        and survey(reader, replayable(state.checkpoints), progress, Depth.COUNT) == as_recorded
        and state.mapping.name_property == store.schema.mapping.name_property
        and progress.names_digest == read_names(store).digest
        and progress.verdicts_digest == read_verdicts(store).digest
        and is_in_step(store)
        and is_intact(store, state)
        and not has_vanished(store)
    )

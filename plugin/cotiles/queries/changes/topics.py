"""Whether a community talks about something else than it did."""

from typing import NamedTuple

import numpy as np

from cotiles.engine.snapshot import Snapshot

_FEWEST_USES = 20
"""With fewer uses of labels at either instant, their shares are mostly chance."""
_LEAST_SHIFT = 0.15
"""One label must gain this share of all uses, and another lose it."""


class LabelShare(NamedTuple):
    """A label's share of all the uses of labels inside a core, at two instants."""

    label: str
    before: float
    after: float


class TopicShift(NamedTuple):
    """The labels that gained and lost most, and the share of all uses that changed label."""

    rose: LabelShare
    fell: LabelShare
    distance: float


def topic_shift(before: Snapshot, after: Snapshot, community: int) -> TopicShift | None:
    """Return how the topic of a community that lives at both instants moved, if notably."""
    old, new = _shares(before, community), _shares(after, community)
    if not old or not new:
        return None
    shares = [
        LabelShare(label, old.get(label, 0), new.get(label, 0)) for label in sorted(old | new)
    ]
    gains = np.array([share.after - share.before for share in shares])
    if min(gains.max(), -gains.min()) < _LEAST_SHIFT:
        return None
    return TopicShift(shares[gains.argmax()], shares[gains.argmin()], np.abs(gains).sum() / 2)


def _shares(snapshot: Snapshot, community: int) -> dict[str, float]:
    row = int(np.searchsorted(snapshot.community_ids, community))
    uses = snapshot.community_labels[[row]]
    total = uses.data.sum()
    if total < _FEWEST_USES:
        return {}
    return dict(zip(snapshot.graph.labels[uses.indices], uses.data / total, strict=True))

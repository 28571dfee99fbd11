"""How well found communities agree with true groups."""

from collections.abc import Sequence
from contextlib import redirect_stdout
from types import ModuleType

import numpy as np
from scipy.sparse import csr_array
from sklearn.preprocessing import MultiLabelBinarizer

from cotiles.engine.snapshot import Snapshot


def cores(snapshot: Snapshot) -> dict[int, set]:
    """The core actors of each community, by its id."""
    by_community = snapshot.cores.T.tocsr()
    actors = np.split(snapshot.graph.actors[by_community.indices], by_community.indptr[1:-1])
    return dict(zip(snapshot.community_ids.tolist(), map(set, actors), strict=False))


def cover(snapshot: Snapshot) -> list[set]:
    """Each core, with the peripheral actors whose primary community it is."""
    communities = list(cores(snapshot).values())
    for actor, primary in zip(snapshot.graph.actors, snapshot.primary.tolist(), strict=True):
        if primary >= 0:
            communities[primary].add(actor)
    return communities


def all_members(snapshot: Snapshot) -> list[set]:
    """Each community with every actor that has it among its `communityIds`."""
    by_community = snapshot.members.T.tocsr()
    actors = np.split(snapshot.graph.actors[by_community.indices], by_community.indptr[1:-1])
    return [set(members) for members in actors if len(members)]


def live(groups: Sequence[set], snapshot: Snapshot) -> list[set]:
    actors = set(snapshot.graph.actors)
    return [group & actors for group in groups if group & actors]


def pairwise_f1(found: Sequence[set], truth: Sequence[set]) -> np.ndarray:
    """Found communities by true groups: the F1 of each pair."""
    members = csr_array(MultiLabelBinarizer(sparse_output=True).fit_transform([*found, *truth]))
    ours, theirs = members[: len(found)], members[len(found) :]
    return 2 * (ours @ theirs.T).toarray() / np.add.outer(ours.sum(axis=1), theirs.sum(axis=1))


def best_match_f1(found: Sequence[set], truth: Sequence[set]) -> float:
    """Each set's F1 with its best match on the other side, by size; the mean of both ways."""
    if not found:
        return 0.0
    f1 = pairwise_f1(found, truth)
    of_found = np.average(f1.max(axis=1), weights=[len(community) for community in found])
    of_truth = np.average(f1.max(axis=0), weights=[len(group) for group in truth])
    return float(of_found + of_truth) / 2


def load_cdlib() -> ModuleType:
    """CDlib, without the notes on optional packages that it prints among our tables."""
    with redirect_stdout(None):
        import cdlib.algorithms
        import cdlib.evaluation
    return cdlib


def overlapping_nmi(found: Sequence[set], truth: Sequence[set]) -> float:
    """CDlib's overlapping NMI, as McDaid, Greene and Hurley have it."""
    cdlib = load_cdlib()
    covers = [
        cdlib.NodeClustering(list(map(list, sets)), None, overlap=True) for sets in (found, truth)
    ]
    return cdlib.evaluation.overlapping_normalized_mutual_information_MGH(*covers).score

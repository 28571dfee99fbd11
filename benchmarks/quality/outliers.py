"""How well each score ranks known outliers first, with degree alone as the baseline."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import chain
from pathlib import Path
from statistics import fmean

import networkx as nx
import numpy as np
import pandas as pd
from sklearn.metrics import average_precision_score, roc_auc_score

from benchmarks.quality.streams import Stream, highschool, planted_stream
from cotiles.attention.assessment import assess_actors
from cotiles.engine.model import replay
from cotiles.engine.snapshot import Snapshot
from cotiles.settings.model import ModelSettings
from cotiles.stream.interactions import Interactions
from cotiles.stream.time import DAY, SECOND
from cotiles.synthetic.generator import Planted

Case = tuple[list[Snapshot], Mapping]
"""Some windows, and each outlier's kind. None stands for an actor of whom nothing is known."""


def rank(snapshots: Iterable[Snapshot], kinds: Mapping) -> Iterator[dict]:
    """Each score's ROC AUC for each kind against ordinary actors, and its average precision."""
    tables = [_table(snapshot, kinds) for snapshot in snapshots]
    for score in ("attentionScore", "misfitScore", "outlierScore", "low degree"):
        row: dict = {"score": score}
        for kind in sorted(set(kinds.values()) - {"", None}):
            against = [table[table.kind.isin([kind, ""])] for table in tables]
            row[f"AUC {kind}"] = fmean(roc_auc_score(one.kind != "", one[score]) for one in against)
        row["AP"] = fmean(average_precision_score(one.kind != "", one[score]) for one in tables)
        yield row


def planted_case(planted: Planted) -> Case:
    return _full_windows(planted_stream(planted)), planted.outliers


def rewired_pupils(data: Path, seed: int, count: int = 16) -> Case:
    """Each contact of some pupils is moved, with all its meetings, to a pupil drawn at random."""
    stream, random = highschool(data), np.random.default_rng(seed)
    rows = stream.interactions
    source, target = rows.source.copy(), rows.target.copy()
    pupils = random.choice(len(rows.actors), count, replace=False)
    for pupil in pupils:
        instead = random.permutation(len(rows.actors))
        speaks, listens = source == pupil, target == pupil
        target[speaks], source[listens] = instead[target[speaks]], instead[source[listens]]
    rewired = replace(stream, interactions=replace(rows, source=source, target=target))
    return _full_windows(rewired), dict.fromkeys(rows.actors[pupils], "rewired")


def lfr(seed: int, actors: int = 1500, each: int = 15) -> Case:
    """Outliers planted in NetworkX's LFR graph, which has hubs and owes nothing to our generator.

    Edges repeat a heavy-tailed number of times, each time with two labels from a long-tailed
    vocabulary, of which every group prefers 15. Wanderers here keep to their own group's topic.
    """
    random = np.random.default_rng(seed)
    graph = nx.LFR_benchmark_graph(
        actors, 2.5, 1.5, 0.15, average_degree=11, max_degree=60, min_community=20,
        max_community=100, seed=seed,
    )  # fmt: skip
    home = np.unique(
        [min(graph.nodes[n]["community"]) for n in range(actors)], return_inverse=True
    )[1]
    wanderers, bridges, off_topic = random.choice(actors, (3, each), replace=False)
    for actor in chain(wanderers, bridges):
        within = random.choice(home.max() + 1, 4, replace=False) if actor in bridges else home
        contacts = random.choice(np.flatnonzero(np.isin(home, within)), graph.degree[actor])
        graph.remove_edges_from(list(graph.edges(actor)))
        graph.add_edges_from((actor, contact) for contact in contacts)

    edges = random.permuted(np.array(graph.edges), axis=1)
    ends = np.repeat(edges, np.minimum(random.zipf(2.5, len(edges)), 30), axis=0)
    speaker = np.where(np.isin(ends[:, 0], bridges), ends[:, 1], ends[:, 0])
    topic = home[speaker]
    for actor in off_topic:
        topic[(ends == actor).any(axis=1)] = (home[actor] + 1) % (home.max() + 1)
    preferred = random.integers(400, size=(home.max() + 1, 15))
    words = preferred[topic[:, None], random.integers(15, size=(len(ends), 2))]
    words = np.where(random.random(words.shape) < 0.25, random.zipf(1.3, words.shape) % 2000, words)
    time = random.integers(60 * DAY, size=len(ends))
    rows = Interactions.from_columns(*ends.T.tolist(), time, words.astype(str).tolist())
    planted = {"wanderer": wanderers, "bridge": bridges, "off-topic": off_topic}
    kinds = {actor: kind for kind, some in planted.items() for actor in some.tolist()}
    return _full_windows(Stream(rows, 60 * DAY, 30 * DAY, 0, lambda _: [])), kinds


def bitcoin(data: Path) -> Case:
    """Who rated whom, without the ratings, at the end of the data and with nothing expired."""
    folder = data / "bitcoin-otc"
    ratings = pd.read_csv(folder / "soc-sign-bitcoinotc.csv.gz", header=None)
    rows = Interactions.from_columns(ratings[0].tolist(), ratings[1].tolist(), ratings[3] * SECOND)
    *_, last = replay(rows, ModelSettings(ttl="inf", window="1y"))
    verdicts = pd.read_csv(folder / "otc_gt.csv", header=None, index_col=0)[1]
    known = {actor: "fraud" if verdict < 0 else "" for actor, verdict in verdicts.items()}
    return [last], dict.fromkeys(rows.actors) | known


def _full_windows(stream: Stream) -> list[Snapshot]:
    return list(stream.snapshots())[stream.first_full :]


def _table(snapshot: Snapshot, kinds: Mapping) -> pd.DataFrame:
    table = pd.DataFrame(assess_actors(snapshot))
    table["low degree"] = -snapshot.graph.degrees
    table["kind"] = [kinds.get(actor, "") for actor in snapshot.graph.actors]
    return table[table.kind.notna()]

"""AMEN's perturbation test (its section 7.5) on the Facebook ego networks.

Of a set of groups, 5% are disrupted in structure, in attributes or in both, at intensities from
0.05 to 0.5. Each measure ranks all of the groups, and is scored by the average precision with which
it finds the disrupted ones. The groups are the neighbourhoods of 30 to 100 actors, and then the
users' own circles of 3 or more, which are so few that each trial is repeated five times.

    python -m benchmarks.perturbation [FOLDER]
"""

import sys
from collections import defaultdict
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.sparse import csr_array, eye_array, triu
from sklearn.metrics import average_precision_score

from benchmarks import data
from benchmarks.facebook import FOLDER, read_facebook
from cotiles.methods.amen.graph import AttributedGraph
from cotiles.methods.amen.normality import terms_of

SIZES = (30, 100)
DISRUPTED = 0.05
INTENSITIES = np.linspace(0.05, 0.5, 10)


def rewire(graph, groups, chance, random):
    """With this chance, move one end of each edge inside a group to a random outsider."""
    size = len(graph.actors)
    ends = np.array(triu(graph.adjacency).nonzero())
    for members in groups:
        inside = np.isin(ends, members).all(axis=0)
        moved = np.flatnonzero(inside & (random.random(len(inside)) < chance))
        outsiders = np.setdiff1d(np.arange(size), members)
        ends[random.integers(2, size=len(moved)), moved] = random.choice(outsiders, len(moved))
    half = csr_array((np.ones(ends.shape[1]), ends), shape=(size, size))
    return AttributedGraph.of(graph.actors, half + half.T, graph.attributes)


def disguise(graph, groups, chance, random):
    """With this chance, give each member of a group the attributes of a random outsider."""
    donors = np.arange(len(graph.actors))
    for members in groups:
        changed = members[random.random(len(members)) < chance]
        outsiders = np.setdiff1d(np.arange(len(donors)), members)
        donors[changed] = random.choice(outsiders, len(changed))
    values = graph.attributes.values[donors]
    return replace(graph, attributes=replace(graph.attributes, values=values))


def oddness(graph, groups):
    """Each measure of each group, signed so that higher is more anomalous."""
    size, volume = groups.sum(axis=1), groups @ graph.degrees
    inside = ((groups @ graph.adjacency) * groups).sum(axis=1)
    cut = volume - inside
    terms = list(terms_of(graph, groups))
    names = graph.attributes.names
    return {
        **{
            f"normality {norm}": [-each.assessment(names, norm).normality for each in terms]
            for norm in ("l1", "l2")
        },
        "conductance": cut / np.minimum(volume, graph.volume - volume),
        "average degree": -inside / size,
        "cut ratio": cut / (size * (len(graph.actors) - size)),
    }


def small_neighbourhoods(graph):
    everyone = csr_array(graph.adjacency + eye_array(len(graph.actors)))
    sizes = graph.degrees + 1
    return everyone[np.flatnonzero((sizes >= SIZES[0]) & (sizes <= SIZES[1]))]


def own_circles(facebook):
    circles = [circle for own in facebook.circles.values() for circle in own if len(circle) >= 3]
    return csr_array([np.isin(facebook.graph.actors.astype(int), list(c)) for c in circles]) * 1.0


def run(graph, groups, intensities):
    """Mean average precision: a row for each measure, a column for each kind of disruption."""
    random = np.random.default_rng(0)
    count = groups.shape[0]
    kinds = {"structure": [rewire], "attributes": [disguise], "both": [rewire, disguise]}
    precision = defaultdict(lambda: defaultdict(float))
    for kind, disruptions in kinds.items():
        for intensity in intensities:
            odd = random.permutation(count) < DISRUPTED * count
            members = [groups[[row]].indices for row in np.flatnonzero(odd)]
            changed = graph
            for disrupt in disruptions:
                changed = disrupt(changed, members, intensity, random)
            for measure, scores in oddness(changed, groups).items():
                precision[kind][measure] += average_precision_score(odd, scores) / len(intensities)
    return pd.DataFrame(precision)


def main():
    folder = Path(sys.argv[1]) if sys.argv[1:] else FOLDER
    if not data.is_present(folder):
        return
    facebook = read_facebook(folder)
    trials = {
        "neighbourhoods": (small_neighbourhoods(facebook.graph), INTENSITIES),
        "own circles": (own_circles(facebook), np.repeat(INTENSITIES, 5)),
    }
    for name, (groups, intensities) in trials.items():
        table = run(facebook.graph, groups, intensities)
        table["mean"] = table.mean(axis=1)
        table["times conductance"] = table["mean"] / table.loc["conductance", "mean"]
        print(f"{groups.shape[0]} {name}\n{table.round(3).to_string()}\n")


if __name__ == "__main__":
    main()

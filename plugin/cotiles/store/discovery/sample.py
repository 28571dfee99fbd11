"""A sample of a graph, and what it shows of the graph's schema. No database is needed here."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

Properties = dict[str, Any]

_MOSTLY_ONE = 1.1
"""A link is single if the nodes that have it have at most this many on average."""


class SampledNode(NamedTuple):
    """A node of the sample.

    Attributes:
        labels: Its labels.
        properties: Its properties.
        links: Its relationships, as their type, whether they are outgoing, the labels at their
            far end, and how many there are.
    """

    labels: list[str]
    properties: Properties
    links: list[tuple[str, bool, list[str], int]]


class SampledType(NamedTuple):
    """Some relationships of one type, and the `total` of them in the graph."""

    total: int
    properties: list[Properties]
    sources: list[SampledNode]
    targets: list[SampledNode]


class Hop(NamedTuple):
    """A step along one type of relationship, from one kind of node to another."""

    start: str
    type: str
    is_outgoing: bool
    end: str

    def reversed(self) -> "Hop":
        """The same step, taken from the other end."""
        return Hop(self.end, self.type, not self.is_outgoing, self.start)


@dataclass
class GraphSample:
    """Some nodes of each label and some relationships of each type.

    A node's kind is its most widely used label, so that `Account:Internal` is an `Account`.

    Attributes:
        label_totals: How many nodes of the graph have each label.
        nodes: The sampled nodes.
        types: The sampled relationships, by type.
        unique_keys: Each label and property that a constraint keeps unique.
    """

    label_totals: dict[str, int]
    nodes: list[SampledNode]
    types: dict[str, SampledType]
    unique_keys: set[tuple[str, str]] = field(default_factory=set)

    def kind(self, labels: list[str]) -> str | None:
        """The kind of a node with these labels, or None if it has none that was sampled."""
        known = sorted(label for label in labels if label in self.label_totals)
        telling = [label for label in known if label not in self._universal_labels]
        return max(telling or known, key=self.label_totals.__getitem__, default=None)

    def properties(self, label: str) -> list[Properties]:
        """The properties of each sampled node that has a label."""
        return [node.properties for node in self.nodes if label in node.labels]

    def hops(self, kind: str) -> list[Hop]:
        """The steps that lead away from a kind of node."""
        return sorted(hop for hop in self._degrees if hop.start == kind)

    def share(self, hop: Hop) -> float:
        """The share of the nodes of its kind from which a step can be taken."""
        return len(self._degrees.get(hop, [])) / self.kinds[hop.start]

    def degree(self, hop: Hop) -> float:
        """How many ways a step can be taken, on average, from a node that has any."""
        degrees = self._degrees.get(hop)
        # Only a node's first relationships are read, so one that was not seen is on a busy node.
        return sum(degrees) / len(degrees) if degrees else float("inf")

    def is_single(self, hop: Hop) -> bool:
        """Whether a step nearly always leads to one node, as from a post to its author."""
        return self.degree(hop) <= _MOSTLY_ONE

    @cached_property
    def kinds(self) -> Counter[str]:
        """How many sampled nodes are of each kind."""
        return Counter(filter(None, (self.kind(node.labels) for node in self.nodes)))

    @cached_property
    def _universal_labels(self) -> set[str]:
        """Labels that every node has, as some importers give, and that tell no kind apart."""
        labelled = [set(node.labels) for node in self.nodes if node.labels]
        return set.intersection(*labelled) if labelled else set()

    @cached_property
    def _degrees(self) -> dict[Hop, list[int]]:
        degrees = defaultdict(list)
        for node in self.nodes:
            start = self.kind(node.labels)
            found: Counter[Hop] = Counter()
            for name, is_outgoing, far_labels, count in node.links:
                end = self.kind(far_labels)
                if start and end and name in self.types:
                    found[Hop(start, name, is_outgoing, end)] += count
            for hop, count in found.items():
                degrees[hop].append(count)
        return dict(degrees)


def covering_labels(nodes: list[SampledNode]) -> tuple[str, ...]:
    """Few labels, of which each labelled node has at least one."""
    left = [node for node in nodes if node.labels]
    chosen = []
    while left:
        uses = Counter(label for node in left for label in node.labels)
        chosen.append(max(sorted(uses), key=uses.__getitem__))
        left = [node for node in left if chosen[-1] not in node.labels]
    return tuple(sorted(chosen))

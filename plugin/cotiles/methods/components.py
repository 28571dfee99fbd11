"""The connected components of a graph whose edges come and go."""

from collections.abc import Hashable, Iterator
from itertools import count
from typing import Generic, TypeVar

Node = TypeVar("Node", bound=Hashable)


class Components(Generic[Node]):
    """A simple graph that always knows which component each node is in.

    When a link joins two components, the smaller takes the id of the larger. When a link goes, a
    search from both its ends at once finds whether they are still connected.

    >>> graph = Components()
    >>> for node in "abc":
    ...     graph.add(node)
    >>> graph.link("a", "b")
    >>> sorted(graph.members[graph.component["a"]])
    ['a', 'b']
    """

    def __init__(self) -> None:
        self.links: dict[Node, set[Node]] = {}
        self.component: dict[Node, int] = {}
        self.members: dict[int, set[Node]] = {}
        self._ids = count()

    def add(self, node: Node) -> None:
        """Add a new node, in a component of its own."""
        self.links[node] = set()
        self.component[node] = own = next(self._ids)
        self.members[own] = {node}

    def remove(self, node: Node) -> None:
        """Remove a node and its links."""
        for other in list(self.links[node]):
            self.unlink(node, other)
        del self.links[node], self.members[self.component.pop(node)]

    def link(self, u: Node, v: Node) -> None:
        """Link two nodes that have been added."""
        self.links[u].add(v)
        self.links[v].add(u)
        old, new = self.component[u], self.component[v]
        if old != new:
            if len(self.members[old]) > len(self.members[new]):
                old, new = new, old
            self._settle(self.members.pop(old), new)

    def unlink(self, u: Node, v: Node) -> None:
        """Remove a link, and split the component if nothing else joins its two ends."""
        self.links[u].remove(v)
        self.links[v].remove(u)
        if part := self._cut_off(u, v):
            self.members[self.component[u]] -= part
            self._settle(part, next(self._ids))

    def _settle(self, nodes: set[Node], component: int) -> None:
        self.members.setdefault(component, set()).update(nodes)
        self.component.update(dict.fromkeys(nodes, component))

    def _cut_off(self, u: Node, v: Node) -> set[Node] | None:
        """Return the side whose search ends first if no path joins the nodes, or else None."""
        if not self.links[u].isdisjoint(self.links[v]):
            return None
        here, there = {u}, {v}
        search, other_search = self._search(u, here), self._search(v, there)
        while (found := next(search, None)) is not None:
            if not found.isdisjoint(there):
                return None
            here, there, search, other_search = there, here, other_search, search
        return here

    def _search(self, start: Node, reached: set[Node]) -> Iterator[set[Node]]:
        """Search breadth first, and yield the nodes that each step adds to `reached`."""
        queue = [start]
        for node in queue:
            found = self.links[node] - reached
            reached |= found
            queue.extend(found)
            yield found

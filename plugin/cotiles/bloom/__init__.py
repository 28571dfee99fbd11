"""A perspective for Neo4j Bloom, in the format that Bloom 2.11 exports."""

from cotiles.bloom.document import perspective, perspective_for

__all__ = ["perspective", "perspective_for"]

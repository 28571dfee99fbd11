"""The optional columns of the interactions in the engine's queue."""

from typing import NamedTuple

from cotiles.stream.interactions import OptionalColumns, join_optional


class QueuedColumns(NamedTuple):
    """Kept beside the compiled queue, so that the kernels need not know of any such column.

    The queue only gains rows at its end and loses them at its front. Its rows are therefore always
    the latest that were added here. A stream without optional columns stores nothing.
    """

    parts: tuple[tuple[int, OptionalColumns], ...] = ()
    """The number of rows and the columns of each addition, the oldest first."""

    def extended(self, rows: int, columns: OptionalColumns, queued: int) -> "QueuedColumns":
        """Return these columns with more rows, after which the queue holds `queued` in all."""
        if not rows or not (columns or self.parts):
            return self
        parts = [*self.parts, (rows, columns)]
        # Joining parts of like size keeps them few, and copies each row only a few times.
        while len(parts) > 1 and parts[-2][0] <= 2 * parts[-1][0]:
            newest = parts[-2:]
            kept = min(queued, sum(length for length, _ in newest))
            parts[-2:] = [(kept, _last_rows(newest, kept))]
        while len(parts) > 1 and sum(length for length, _ in parts[1:]) >= queued:
            del parts[0]
        return QueuedColumns(tuple(parts))

    def latest(self, queued: int) -> OptionalColumns:
        """Return the columns of a queue that now holds `queued` rows."""
        return _last_rows(list(self.parts), queued)


def _last_rows(parts: list[tuple[int, OptionalColumns]], rows: int) -> OptionalColumns:
    """Rows from before the first part had no optional column, and are filled in as missing."""
    held = sum(length for length, _ in parts)
    joined = join_optional([(max(rows - held, 0), {}), *parts])
    return {name: values[len(values) - rows :] for name, values in joined.items()}

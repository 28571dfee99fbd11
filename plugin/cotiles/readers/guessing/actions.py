"""Finding the column of `+` and `-` that adds and removes interactions."""

from cotiles.readers import headers
from cotiles.readers.guessing.sample import Parts, Sample


def holds_signs(sample: Sample, position: int) -> bool:
    """Whether the column holds `+` and `-`. Among other columns, `-` alone means no value."""
    if not sample.mostly(position, lambda cell: cell in ("+", "-")):
        return False
    is_bare_first = position == 0 and not sample.table.header
    return "+" in sample.cells[position] or is_bare_first or _is_named(sample, position)


def find_action(sample: Sample, free: list[int]) -> Parts:
    """The column that comes first or is named for it. Elsewhere the signs may be ratings."""
    signs = [at for at in free if holds_signs(sample, at)]
    if certain := [at for at in signs if at == 0 or _is_named(sample, at)]:
        return {"sign": certain[0]}
    if not signs:
        return {}
    raise sample.question(
        f"{sample.table.column_name(signs[0])} holds + and -, which may add and remove "
        "interactions, or may rate them",
        "Say which with --action",
        {
            "If a row with - ends an interaction:": [f"action={sample.flag_value(signs[0])}"],
            "If every row is an interaction:": ["action=none"],
        },
    )


def _is_named(sample: Sample, position: int) -> bool:
    return bool(sample.table.header) and sample.known[position] in headers.NAMES["sign"][0]

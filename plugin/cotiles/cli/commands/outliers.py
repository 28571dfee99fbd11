"""Who needs attention, and who does not fit."""

from typing import Annotated

import typer

from cotiles.analyses.arguments import At
from cotiles.display.terminal import Format, FormatOption, say
from cotiles.settings.connection import ConnectionSettings

_SHOWN = {
    "attentionScore": ("needsAttention", "attentionReason"),
    "changeScore": ("attentionScore", "attentionReason"),
    "misfitScore": ("outlierReason",),
    "outlierScore": ("communityFocus", "labelSetMatch"),
    "dropoutRisk": ("dropoutReason",),
}
"""What a table has after each score. A reason stands only beside the score that it explains."""


def outliers(
    connection: ConnectionSettings,
    limit: Annotated[int, typer.Option(min=0, help="How many to show; 0 for all.")] = 20,
    by: Annotated[
        str,
        typer.Option(
            help="Rank by attentionScore (whom to look at first), changeScore, misfitScore, "
            "outlierScore (the paper's) or dropoutRisk."
        ),
    ] = "misfitScore",
    community: Annotated[
        int | None, typer.Option(help="Only the members of the community with this id.")
    ] = None,
    label: Annotated[
        str | None, typer.Option(help="Only actors with this label among their topLabels.")
    ] = None,
    min_degree: Annotated[
        int | None, typer.Option(min=0, help="Only actors with at least so many live contacts.")
    ] = None,
    max_degree: Annotated[
        int | None, typer.Option(min=0, help="Only actors with at most so many live contacts.")
    ] = None,
    at: At = None,
    form: FormatOption = Format.TABLE,
) -> None:
    """Rank the actors that need attention or fit in least, and say why."""
    from cotiles.cli.answer import print_answer
    from cotiles.queries.opening import open_results
    from cotiles.queries.rankings import Filters, rank_outliers, score_named

    score = score_named(by)
    with open_results(connection, at) as store:
        answer = rank_outliers(
            store, limit, score, Filters(community, label, min_degree, max_degree)
        )
        print_answer(answer, form, ["id", score, *_SHOWN[score]])
    if form == Format.TABLE and score != "dropoutRisk":
        queued = sum(bool(row["needsAttention"]) for row in answer.rows)
        if queued < len(answer.rows):
            where = "" if at else " `cotiles query needs-attention` lists it."
            say(
                "A high place alone is no cause for concern. The queue for attention holds "
                f"{queued} of these {len(answer.rows)}.{where}",
                stderr=True,
            )
    if score == "dropoutRisk" and not answer.rows:
        remedy = "`cotiles forecast --at` gives" if at else "`cotiles forecast` writes"
        say(f"{remedy} dropoutRisk.", stderr=True)

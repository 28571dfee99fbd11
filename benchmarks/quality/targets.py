"""The figures that the default settings are held to."""

from collections.abc import Iterator

Target = tuple[str, float, float]
"""What is measured, its figure, and the least that it should be."""

_LEAST_F1 = {
    "planted-8": 0.92,
    "planted-12": 0.92,
    "planted-20": 0.92,
    "planted-large": 0.92,
    "highschool-2013": 0.95,
    "email-eu-core": 0.65,
}


def missed(part: str, stream: str, rows: list[dict]) -> list[str]:
    """The targets that one table of the benchmark falls short of."""
    targets = _TARGETS[part](stream, rows) if part in _TARGETS else ()
    return [
        f"{what} on {stream} is {figure:.3f}, short of {least:.3f}"
        for what, figure, least in targets
        if not figure >= least
    ]


def _communities(stream: str, rows: list[dict]) -> Iterator[Target]:
    f1 = {row["method"]: row["F1"] for row in rows}
    if "robust" in f1 and stream in _LEAST_F1:
        yield "F1", f1["robust"], _LEAST_F1[stream]
    if {"robust", "leiden"} <= f1.keys() and stream != "highschool-2013":
        yield "F1 against Leiden's", f1["robust"], f1["leiden"]


def _lifecycle(stream: str, rows: list[dict]) -> Iterator[Target]:
    for row in rows:
        if "event" in row:
            yield f"{row['event']} precision", row["precision"], 0.8
            yield f"{row['event']} recall", row["recall"], 0.8
        else:
            yield from ((what, figure, 0.95) for what, figure in row.items())


def _outliers(stream: str, rows: list[dict]) -> Iterator[Target]:
    by_score = {row["score"]: row for row in rows}
    misfit, paper = by_score["misfitScore"], by_score["outlierScore"]
    attention = by_score["attentionScore"]
    if stream != "bitcoin-otc":
        for what in filter(lambda what: what.startswith("AUC"), misfit):
            yield f"attention's {what} against misfit's", attention[what], misfit[what] - 0.03
    if stream == "planted-12":
        yield from ((what, misfit[what], 0.95) for what in misfit if what.startswith("AUC"))
        yield "AP against twice the paper's", misfit["AP"], 2 * paper["AP"]
    elif stream == "highschool-2013":
        for what in ("AUC rewired", "AP"):
            yield f"{what} against the paper's", misfit[what], paper[what]


def _strength(stream: str, rows: list[dict]) -> Iterator[Target]:
    for row in rows:
        if stream == "random" or row["stream"].endswith("shuffled"):
            yield "the share of windows without groups", 1 - row["with groups"] / row["windows"], 1
        elif row["stream"].startswith(("planted", "highschool")):
            yield f"the mean strength of {row['stream']}", row["mean"], 0.2


_TARGETS = {
    "communities": _communities,
    "lifecycle": _lifecycle,
    "outliers": _outliers,
    "strength": _strength,
}

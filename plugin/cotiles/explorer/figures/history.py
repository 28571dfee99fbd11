"""An actor's scores over the kept windows."""

from cotiles.explorer import wording
from cotiles.explorer.figures import style
from cotiles.explorer.records import Scores


def history_figure(history: list[Scores]) -> style.Figure:
    times = [scores.at.isoformat() for scores in history]

    def series(name: str, values: list[float | None], colour: str, dash: str) -> style.Trace:
        return {
            "x": times,
            "y": values,
            "mode": "lines+markers",
            "line": {"color": colour, "dash": dash, "width": 2},
            "hovertext": [wording.moment(scores.at) for scores in history],
            "hovertemplate": f"{name} %{{y:.2f}}<br>%{{hovertext}}<extra></extra>",
        }

    axis = {"gridcolor": style.GRID, "zeroline": False, "fixedrange": True, "automargin": True}
    only_one = {"tickvals": times, "ticktext": [wording.moment(history[0].at)]}
    return style.figure(
        [
            series("misfit", [s.misfit_score for s in history], style.MUTED, "dot"),
            series("attention", [s.attention_score for s in history], style.OUTLIER, "solid"),
        ],
        height=230,
        xaxis=axis | {"showgrid": False, "nticks": 6} | (only_one if len(history) == 1 else {}),
        yaxis=axis | {"range": [-0.04, 1.04], "dtick": 0.25},
    )

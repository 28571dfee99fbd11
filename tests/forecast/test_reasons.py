from types import SimpleNamespace

import pandas as pd

from cotiles.forecast.reasons import main_reasons


def test_the_papers_score_is_given_without_calling_the_actor_an_outlier():
    features = pd.DataFrame([{"lastingEdges": 2, "outlierScore": 0.8, "outlierScore-1": 0.5}])
    by_score_alone = SimpleNamespace(
        stayer=pd.Series(0.1, features.columns),
        log_odds=lambda table: table["outlierScore"].to_numpy(),
    )
    assert main_reasons(by_score_alone, features) == [
        "The paper's score for it is 0.80, up from 0.50."
    ]

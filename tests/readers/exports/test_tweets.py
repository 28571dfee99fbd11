import json
from pathlib import Path

import pytest

from tests.readers.sample import refusal, rows_of, save

TWEETS = Path(__file__).parents[1] / "ordinary_files" / "tweets.jsonl"
SENT = {"created_at": "2024-03-01T09:00:00.000Z"}


def lines(*tweets):
    return save("\n".join(map(json.dumps, tweets)), "tweets.jsonl")


def described(source, **flags):
    return [f"{row[0]}>{row[1]} {' '.join(row[3])}".strip() for row in rows_of(source, **flags)]


@pytest.mark.parametrize(
    "flags", [{}, {"target": "entities.user_mentions"}, {"labels": "entities.hashtags"}]
)
def test_a_tweet_goes_from_its_author_to_those_it_mentions(flags):
    expected = ["ann>bob chess", "bob>cy chess", "bob>ann chess", "cy>ann chess"]
    assert described(TWEETS, **flags) == expected


def test_the_client_program_is_not_the_author():
    expected = ["ann>bob chess", "bob>cy chess", "cy>ann chess"]
    assert described(TWEETS, target="in_reply_to_screen_name") == expected


def test_a_long_tweet_a_quote_and_a_notice_of_deletion():
    entities = {"user_mentions": [{"screen_name": "bob"}], "hashtags": [{"text": "Go"}]}
    tweet = SENT | {
        "user": {"screen_name": "ann"},
        "entities": {"user_mentions": [], "hashtags": []},
        "extended_tweet": {"entities": entities},
        "quoted_status": {"user": {"screen_name": "cy"}},
    }
    assert described(lines(tweet, {"delete": {"id": 1}})) == ["ann>bob go", "ann>cy go"]


def test_the_second_api_names_users_by_number_and_never_by_both():
    entities = {"mentions": [{"username": "bob", "id": "2"}], "hashtags": [{"tag": "go"}]}
    tweet = SENT | {"author_id": "1", "in_reply_to_user_id": "3", "entities": entities}
    assert described(lines(tweet, tweet)) == ["1>2 go", "1>3 go"] * 2
    assert described(save(json.dumps({"data": [tweet]}))) == ["1>2 go", "1>3 go"]
    del entities["mentions"][0]["id"]
    assert "the cell holds several ids" in refusal(lines(tweet, tweet))


def test_pages_of_answers_are_named():
    page = {"data": [SENT], "meta": {"result_count": 1}}
    assert "twarc2 flatten" in refusal(lines(page, page))

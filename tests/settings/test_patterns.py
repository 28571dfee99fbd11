import json
from pathlib import Path

import pytest

from cotiles.errors import InputError
from cotiles.settings.mapping import MappingSettings
from cotiles.settings.sources import load

TABLE = '[[patterns]]\nmatch = "(source)--(event:Call)--(target)"\ntime = "event.at"\n'


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (TABLE.replace("[[patterns]]", "[patterns]"), "in double brackets"),
        (TABLE + TABLE.replace('time = "event.at"', ""), "pattern 2 has no time"),
        (TABLE + 'label = "event.topic"', "pattern 1 .* Did you mean labels"),
        (TABLE + 'prefix = "c_"', "'prefix'. If it is a setting, move it above"),
        (TABLE + "where = true", "has where = True. Give Cypher"),
        (TABLE + TABLE, "pattern 2 repeats"),
    ],
)
def test_a_wrong_table_is_refused_with_its_file_number_and_key(text, message):
    Path("cotiles.toml").write_text(text)
    with pytest.raises(InputError, match=f"patterns in cotiles.toml: .*{message}"):
        load(MappingSettings)


def test_the_variable_holds_the_same_tables_as_json(monkeypatch):
    Path("cotiles.toml").write_text(TABLE)
    from_file = load(MappingSettings)
    Path("cotiles.toml").unlink()
    monkeypatch.setenv("COTILES_PATTERNS", json.dumps([from_file.patterns[0].model_dump()]))
    assert load(MappingSettings) == from_file


def test_a_mapping_that_was_stored_without_patterns_still_opens():
    stored = MappingSettings.model_validate_json('{"relationship_types": ["PAID"]}')
    assert stored.patterns == ()

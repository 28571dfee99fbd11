import cotiles


def test_every_public_name_can_be_imported():
    assert [getattr(cotiles, name).__name__ for name in cotiles.__all__] == cotiles.__all__


def test_an_unknown_name_is_an_attribute_error():
    assert not hasattr(cotiles, "detcet")

"""The examples in the docstrings of the methods, the scores and the forecast are true."""

import doctest
import importlib
import pkgutil

import pytest


@pytest.mark.parametrize("name", ["cotiles.methods", "cotiles.scores", "cotiles.forecast"])
def test_the_examples_of_a_package_give_what_they_say(name):
    package = importlib.import_module(name)
    results = [
        doctest.testmod(importlib.import_module(module.name), verbose=False)
        for module in pkgutil.walk_packages(package.__path__, f"{name}.")
    ]
    assert sum(result.attempted for result in results) > 0
    assert sum(result.failed for result in results) == 0

"""Answers the queries about results from a recollection, each under the name of its Cypher file.

A function here only chooses and orders rows. The rows hold every property, and `answer.ask` takes
the columns from the Cypher, so a new column needs nothing here. A new query needs a function.
"""

from cotiles.store.past.answers import actors, communities, model
from cotiles.store.past.answers.table import ANSWERS

__all__ = ["ANSWERS", "actors", "communities", "model"]

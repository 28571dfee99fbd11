"""The exports of particular products, each turned into a table whose columns are known."""

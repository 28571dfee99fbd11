"""Guessing which column is which, where both its name and its values support the guess."""

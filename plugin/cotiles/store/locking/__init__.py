"""How anything is written: in order, and only while the right to write is held."""

"""The Python API: `connect`, `detect`, `Engine` and `Window`."""

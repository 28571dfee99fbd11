"""What changed between two instants: a pure comparison, and the ways to get its two sides."""

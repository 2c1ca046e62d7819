"""The Drawing page, and the way from dropped drawings to it."""

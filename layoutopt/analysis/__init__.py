"""What a new layout changes, what part of it would buy, and how to carry it out."""

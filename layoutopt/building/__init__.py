"""Spaces, doors and corridors -> walks and their loads. Knows no files."""

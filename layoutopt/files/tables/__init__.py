"""Cells to tables with roles."""

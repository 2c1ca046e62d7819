"""Repeated runs, their statistics, and grid search."""

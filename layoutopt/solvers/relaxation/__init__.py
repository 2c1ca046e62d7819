"""The doubly non-negative relaxation, whose bound is far tighter than Gilmore and Lawler's."""

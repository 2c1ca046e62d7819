"""The numba core. It knows arrays of numbers, and no names."""

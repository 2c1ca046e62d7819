"""What comes before a search: rules as arrays, a first layout, and the reduced problem."""

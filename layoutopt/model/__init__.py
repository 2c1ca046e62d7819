"""Problems, rules and results: immutable, validated, and ignorant of files and solvers."""

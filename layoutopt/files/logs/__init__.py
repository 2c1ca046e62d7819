"""Visit logs and routes to flows."""

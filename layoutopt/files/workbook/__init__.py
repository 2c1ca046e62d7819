"""Tables with roles to a project, and back."""

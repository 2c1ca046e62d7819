"""Files to cells, cells to tables, tables to roles, roles to a project; and back."""

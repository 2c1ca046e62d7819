"""Floor plans and charts: data in, figure out."""

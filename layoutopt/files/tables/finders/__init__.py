"""One finder for each kind of table, and the scan that chooses among them."""

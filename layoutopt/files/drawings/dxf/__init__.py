"""A DXF file -> one floor: its linework by layer, then outlines, labels and doors."""

"""One reader for each format -> spaces and doors, or a picture to trace them on."""

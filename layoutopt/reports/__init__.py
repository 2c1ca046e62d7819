"""Reports on a result, and exports of a study."""

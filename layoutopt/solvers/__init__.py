"""From a problem to a result: prepare its arrays, then run a method on the kernel."""

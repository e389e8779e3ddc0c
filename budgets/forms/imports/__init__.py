"""Forms that take a file, and that turn what was read from it into records."""

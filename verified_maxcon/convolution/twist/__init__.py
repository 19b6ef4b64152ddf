"""The twist rule, which renumbers the entries along a cycle."""

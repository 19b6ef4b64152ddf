"""The search through tiles of pairs, by the bound, window and enumerate rules."""

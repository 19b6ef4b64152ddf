"""The product rule: Algorithms 1 and 2 of the paper."""

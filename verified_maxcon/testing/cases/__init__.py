"""The inputs that an audit tries.

`domain` says which inputs are allowed. `profiles` draws single vectors, `families` makes pairs of
them, and `pairs` places those in the domain. `vector_series` and `array_series` list the cases.
"""

"""Network calculus on exact curves that are defined for all times t >= 0.

The mathematics, each module building on those before it:

- `pieces`: functions with finitely many linear pieces, and their sums and minima.
- `limits`: estimates of work and memory, and the refusal of too much.
- `envelope`: the convolution of two such functions.
- `periodic`: functions that repeat for ever, and their least form.
- `algebra` and `delay`: the operations on those.

What users call is in `curve` and `operations`. Those two use `conversion`, `certifying`, `display`
and `drawing`. The lemmas C1 to C8 are in proofs/curves.md.
"""

"""Network calculus on exact curves that are defined for all times t >= 0.

Each module builds on those before it: `pieces` (finitely many pieces), `periodic` (repetition),
`algebra` and `delay` (the operations), `curve` and `operations` (what users call).
The lemmas are in proofs/curves.md.
"""

"""The product rule: Algorithms 1 and 2 of the paper.

For one output, F(t) is the sum of t**(x[i] + y[j]) over its pairs, and N is the most terms that
any such sum has. One exact product gives F(t) at every output, and rounding a logarithm of it
gives the maximum.

`literal` runs an algorithm that the user asked for. `packed` runs Algorithm 1 for the planner,
which prices it in `plan`. The other modules serve those two.
"""

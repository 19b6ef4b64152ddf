"""Operations built on the solver: subsums, many vectors, and the maximum of one vector."""

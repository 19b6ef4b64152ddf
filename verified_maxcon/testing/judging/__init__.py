"""Decide whether one result is right, and say what is wrong with it.

A claim is an output of the implementation under test, and its truth is the certified value.
`truths` computes the truths, `comparison` judges the claims, `wrong_outputs` describes those that
are wrong, and `mistakes` looks for a common mistake that explains them all.
"""

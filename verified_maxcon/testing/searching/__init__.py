"""Run the cases through an implementation until one fails, and shrink that one.

`vector_search` and `array_search` do the running. `shrinking` simplifies entries for both, `pacing`
keeps both within the time budget, and `coverage` notes what a pass is evidence about.
"""

"""Solvers. They see a coverage matrix and batteries, and no geometry.

Read problem.py and solution.py, then exact/exact.py. A *row* is a place to watch. *Work* is a count of
steps, scaled to estimated seconds, so that only a time limit makes a result depend on the clock. Constants
are tuned by hand: they change speed and the quality of an unfinished answer, never what is valid or proven.
"""

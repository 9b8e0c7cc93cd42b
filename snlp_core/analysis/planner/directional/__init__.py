"""The searches for all sensors that are not equal discs. Start at search.py.

A layout is a list of poses: each is a candidate (candidates.py) with a heading (visibility.py).
"""

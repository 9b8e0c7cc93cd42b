"""The searches for equal discs. Start at fewest.py. A layout is an array of places, in ranges.

greedy.py builds layouts, and thinning.py shrinks them with the help of sliding.py. bounds.py proves lower
bounds for the whole plane, and benders.py for listed places.
"""

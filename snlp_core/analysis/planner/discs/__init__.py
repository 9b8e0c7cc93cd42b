"""The searches for equal discs: fewest.py and longest.py. A layout is an array of places, in ranges.

greedy.py builds layouts for an instance.py, and thinning.py shrinks them with the help of sliding.py.
bounds.py proves lower bounds for the whole plane, and benders.py for listed places.
"""

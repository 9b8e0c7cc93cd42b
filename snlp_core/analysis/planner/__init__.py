"""Which sensors to add, and what the loss of one costs. The paper takes its sensors as given.

Start at plans.py, which asks the two questions: the fewest new sensors for a lifetime, and the longest
lifetime for a count. A search answers them in three steps, which it repeats:

1. It arranges a *layout* of new sensors that has enough battery in reach everywhere (demand_points.py).
2. The exact solver runs on the layout. That is a *trial* (trials.py), and one worth keeping is a *plan*.
3. A lower bound (covering.py) says whether a better plan may exist.

Two families of searches have the interface in search.py. discs/ is for equal discs, for which it finds
smaller plans and tighter bounds. directional/ takes all else: views, obstacles, heights, mixed ranges and
several watchers. options.py and places.py say what may be added, and where. failures.py stands apart.
"""

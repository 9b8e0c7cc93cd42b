"""The offline lesson: one HTML file that holds the tour, the stages and the exercises. Start at page.py."""

"""The mathematics behind the teaching views: traces, small instances and exercises."""

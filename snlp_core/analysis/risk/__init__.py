"""A fixed timetable, replayed with batteries that vary and sensors that fail. Start at replay.py."""

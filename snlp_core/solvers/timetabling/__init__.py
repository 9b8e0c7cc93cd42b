"""Solutions in whole slots, with few wake-ups. Start at timetable.py."""

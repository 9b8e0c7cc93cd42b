"""An independent check of any schedule. It shares no geometry with the solver."""

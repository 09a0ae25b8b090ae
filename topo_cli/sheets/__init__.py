"""A result laid out for people (Sheet, Drawing) and for scripts (its JSON keys)."""

"""From a record, or from bare counts, to what a plan's judge is shown, and so to a verdict."""

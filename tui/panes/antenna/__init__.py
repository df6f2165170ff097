"""An antenna, and getting power into it."""

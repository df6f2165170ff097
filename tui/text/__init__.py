"""Text to quantities, and numbers to text."""

"""What a real cable does."""

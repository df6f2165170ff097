"""Arguments, and the outputs that need no screen. None of it imports Textual."""

"""The interactive explorer. Only app.py and textual_private.py import Textual."""

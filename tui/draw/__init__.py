"""Turns a report into character cells. No Textual here."""

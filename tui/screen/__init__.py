"""The interactive explorer. Only app.py and driver.py import Textual."""

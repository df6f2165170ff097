"""The ten properties of a line."""

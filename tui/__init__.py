"""The feedline command. Its flags and JSON keys are stable; these modules are internal."""

__all__: list[str] = []

"""What goes wrong with an analyser."""

STALLED = "the analyser stopped answering; switch it off and on"


class AnalyserError(Exception):
    """The message names the cause and the remedy. If `passing`, another try may well work."""

    def __init__(self, message: str, passing: bool = False) -> None:
        super().__init__(message)
        self.passing = passing


class DamagedError(AnalyserError):
    def __init__(self) -> None:
        super().__init__("the analyser sent a damaged reply; try another USB cable", True)


class LostError(AnalyserError):
    """The port must be opened again."""

    def __init__(self, message: str) -> None:
        super().__init__(message, True)


class SilentError(AnalyserError):
    """Not passing: the port may be a radio's, and opening it again could key the transmitter."""

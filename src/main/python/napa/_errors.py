class NapaError(RuntimeError):
    """The run failed, for another cause than its input."""


class InputError(ValueError):
    """Bad input or options. The message is that of the command."""


class NapaWarning(UserWarning):
    """Something to know before trusting a result."""

class ZikaError(Exception):
    """The work could not be done."""


class InputError(ZikaError, ValueError):
    """A scenario or its data has a mistake. The message says where, and how to mend it."""


class ZikaWarning(UserWarning):
    """The results may mislead."""

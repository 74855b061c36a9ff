"""The errors that bad input raises. Their messages are written for the user."""


class InputError(ValueError):
    """Something that the user supplied cannot be used. Pages and commands show the message."""


class InstanceError(InputError):
    """A file, a matrix or a generator's parameters do not describe an instance."""


class OptionError(InputError):
    """An option is unknown or its value is out of range."""

"""The one error that a user can mend."""


class AuditError(Exception):
    """The input, catalog or call is unusable. The message names the file, the place and the cure.

    Public. The command line prints the message and exits with 2.
    """

"""What the operating system says of a file, as a message."""

import errno

from topo_cli.survey.messages import Text, _

_CAUSES = {
    errno.ENOENT: _("its folder does not exist"),
    errno.EACCES: _("permission is denied, or another program has it open"),
    errno.EISDIR: _("it is a folder"),
    errno.ENOSPC: _("the disk is full"),
}


def cause_of(error: OSError | ValueError) -> Text:
    """Why a file could not be read or written: the usual causes in our own words, so that they translate."""
    if not isinstance(error, OSError):
        return str(error)
    return _CAUSES.get(error.errno or 0) or error.strerror or str(error)

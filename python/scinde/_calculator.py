"""The calculator's functions under their own names. Their types are in the stub beside this file."""

from . import _functions

globals().update(_functions.FUNCTIONS)

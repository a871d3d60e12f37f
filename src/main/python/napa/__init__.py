"""Finds where an effect lies in imaging data, while holding the false discovery rate.

This is a thin layer over the program napa, whose jar it holds. It has no statistics of its own.
"""

from napa._api import null_check, run
from napa._errors import InputError, NapaError, NapaWarning
from napa._result import Result
from napa._spark import SparkResult

__all__ = ["InputError", "NapaError", "NapaWarning", "Result", "SparkResult", "null_check", "run"]

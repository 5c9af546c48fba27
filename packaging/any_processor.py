"""Runs first in the frozen program. Its kernels were compiled for any processor of this kind."""

import os

os.environ["NUMBA_CPU_NAME"], os.environ["NUMBA_CPU_FEATURES"] = "generic", ""

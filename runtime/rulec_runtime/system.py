"""Which system this is. Read it as `system.IS_WINDOWS`, so that tests can stand in for Windows."""

import os

IS_WINDOWS = os.name == "nt"

"""What compiled rules need at run time.

The two names here are public. `rulec_runtime.support` is kept stable for generated modules. The rest is private.
"""

from rulec_runtime.errors import Diagnostic, RulecError

__all__ = ["Diagnostic", "RulecError"]

# Python imports this at start-up, since tcsig puts its folder on PYTHONPATH.
# Every version of Python must be able to parse it.
import os
import sys

_here = os.path.dirname(os.path.abspath(__file__))
if sys.version_info >= (3, 7):
    import _tcsig

    _tcsig.install(_here)

# Step aside, and load the sitecustomize that this one hid.
sys.path[:] = [entry for entry in sys.path if os.path.abspath(entry) != _here]
_this = sys.modules.pop("sitecustomize")
try:
    import sitecustomize  # noqa: F401
except ImportError as error:
    sys.modules["sitecustomize"] = _this
    if getattr(error, "name", "sitecustomize") != "sitecustomize":
        raise

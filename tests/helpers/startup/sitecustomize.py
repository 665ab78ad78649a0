"""Python runs this on start. The suite puts this folder on PYTHONPATH, to guard its subprocesses too."""

import loopback_guard

loopback_guard.install()

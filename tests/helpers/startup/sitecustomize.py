"""Python runs this on start. The suite puts this folder on PYTHONPATH, so its subprocesses are guarded too."""

import loopback_guard

loopback_guard.install()

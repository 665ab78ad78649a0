"""Whether every template, with every method that takes it, compiles, validates and bundles.

usage: python scripts/check_templates.py [TEMPLATE ...]
"""

import sys
import tempfile
import time
from pathlib import Path

import qasmshadow
from qasmshadow.api.init import templates
from qasmshadow.methods.registry import METHODS

ALGORITHMS = (*METHODS, "auto")


def refusal(template, algorithm, folder):
    """Why the method does not take the template, or None once it has bundled. Any other fault is raised."""
    spec = qasmshadow.init(template, folder)[0]
    try:
        qasmshadow.compile(spec, algorithm=algorithm)
    except qasmshadow.InputError as error:
        return str(error)
    # This writes the programs and validates them.
    try:
        bundle = qasmshadow.bundle(spec, Path(folder, "bundle"), algorithm=algorithm)
    except qasmshadow.InputError as error:
        if "qasm3-indexed" not in str(error):
            raise
        print(f"{template} with {algorithm}: too large as qasm3, so as qasm3-indexed.", file=sys.stderr)
        bundle = qasmshadow.bundle(spec, Path(folder, "bundle"), algorithm=algorithm, targets="qasm3-indexed")
    (report,) = bundle.validation.values()
    if not report.ok:
        raise AssertionError(report)
    return None


def main():
    print(f"| template | {' | '.join(ALGORITHMS)} |\n|{'---|' * (len(ALGORITHMS) + 1)}")
    failures = 0
    for template in sys.argv[1:] or templates():
        cells = []
        for algorithm in ALGORITHMS:
            start = time.process_time()
            try:
                with tempfile.TemporaryDirectory() as folder:
                    reason = refusal(template, algorithm, folder)
                cells.append("refused" if reason else f"{time.process_time() - start:.1f} s")
            except Exception as error:  # The rest of the table is still wanted.
                reason = repr(error)
                cells.append("FAILED")
                failures += 1
            if reason:
                print(f"{template} with {algorithm}: {reason}", file=sys.stderr)
        print(f"| {template} | {' | '.join(cells)} |", flush=True)
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())

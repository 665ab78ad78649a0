"""Run every target on other tools, for docs/reference/targets.md: python scripts/consumer_table.py"""

import os
import sys
from pathlib import Path

os.environ["QDK_PYTHON_TELEMETRY"] = "none"
sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from qasmshadow.formats.targets import TARGETS
from tests.helpers.consumers import CONSUMERS, behaves_on, layouts_of
from tests.helpers.laws import unequal_cases

READS_QIR = {"Aer": [False], "QDK": [False, True], "qirrunner": [True], "Braket": [False], "qircheck": [True]}


def cell(target: str, consumer: str) -> str:
    if TARGETS[target].is_qir not in READS_QIR[consumer]:
        return ""
    runs = [(case, layout) for case in unequal_cases() for layout in layouts_of(case, target)]
    try:
        right = all(behaves_on(consumer, case, target, layout) for case, layout in runs)
    except Exception:
        return "refused"
    return "WRONG" if not right else "passes" if consumer == "qircheck" else "right"


if __name__ == "__main__":
    columns = [*CONSUMERS, "qircheck"]
    print(f"| target | {' | '.join(columns)} |\n|{'---|' * (len(columns) + 1)}")
    for name in TARGETS:
        print(f"| `{name}` | {' | '.join(cell(name, consumer) for consumer in columns)} |", flush=True)

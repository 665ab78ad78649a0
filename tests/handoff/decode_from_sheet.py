"""What a hardware team would write from the data sheet alone: python decode_from_sheet.py SHEET COUNTS"""

import json
import math
import re
import sys
from pathlib import Path

sheet, counts = Path(sys.argv[1]).read_text(encoding="utf-8"), json.loads(Path(sys.argv[2]).read_text())


def table_under(heading):
    lines = re.findall(r"^\| (.*) \|$", sheet.split(f"## {heading}\n")[1].split("\n## ")[0], re.M)
    header, _, *rows = (line.split(" | ") for line in lines)
    return [dict(zip((cell.strip("`") for cell in header), row, strict=True)) for row in rows]


def mean_of(function, effect):
    first, size = int(effect["bit numbers"].split()[0]), int(effect["bits"])
    total = 0
    for string, count in counts.items():
        own = string[::-1][first : first + size]
        total += count * function(own.count("1") if "number of ones among" in sheet else int(own[::-1], 2))
    return total / sum(counts.values())


def probability(effect):
    if "window" in effect:
        window, size = int(effect["window"]), int(effect["size"])
        x = mean_of(lambda v: (v - window) % size + window, effect) / float(effect["scale"])
    else:
        p01, p10 = float(effect["p01"]), float(effect["p10"])
        x = f = (mean_of(float, effect) / int(effect["bits"]) - p01) / (1 - p01 - p10)
        if "asin" in sheet:
            x = 6 / math.pi * math.asin(math.sqrt(min(max(f, 0), 1))) - 1
        elif "x = 2 * f - 0.5" in sheet:
            x = 2 * f - 0.5
    return 0.5 + (x - 0.5) / float(effect.get("damping", 1))


p = [probability(effect) for effect in table_under("The bit map")]
for row in table_under("Decoding"):
    terms = re.findall(r"(\d+): ([^,]+)", row["effect: `weight"])
    value = float(row["offset"]) + sum(float(weight) * p[int(effect)] for effect, weight in terms)
    print(min(max(value, float(row["low"])), float(row["high"])))

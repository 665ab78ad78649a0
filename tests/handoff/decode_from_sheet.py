"""What a hardware team would write from the data sheet alone: python decode_from_sheet.py SHEET COUNTS"""

import json
import math
import re
import sys
from pathlib import Path


def table_under(heading):
    lines = re.findall(r"^\| (.*) \|$", sheet.split(f"## {heading}\n")[1].split("\n## ")[0], re.M)
    header, _, *rows = (line.split(" | ") for line in lines)
    return [dict(zip((cell.strip("`") for cell in header), row, strict=True)) for row in rows]


def outcomes(effect):
    first, size = int(effect["bit numbers"].split()[0]), int(effect["bit numbers"].split()[-1]) + 1
    for string, count in counts.items():
        own = string[::-1][first:size]
        yield own.count("1") if "number of ones among" in sheet else int(own[::-1], 2), count


def probability(effect):
    """The sheet's own steps, run as Python. `mean` is known once every shot has passed through it."""
    steps = sheet.split("## Decoding")[1].split("```text\n")[1].split("```")[0]
    constants = {key: json.loads(text) for key, text in effect.items() if re.fullmatch(r"[-+.\de]+", text)}

    def follow(v, mean):
        names = {**vars(math), **constants, "v": v, "mean": mean}
        exec(steps, names)
        return names["p"]

    terms = []
    for v, count in outcomes(effect):
        follow(v, lambda term, count=count: terms.append(term * count) or 0.5)
    return follow(0, lambda _: sum(terms) / sum(counts.values()))


if __name__ == "__main__":
    sheet = Path(sys.argv[1]).read_text(encoding="utf-8")
    counts = json.loads(Path(sys.argv[2]).read_text())
    p = [probability(effect) for effect in table_under("The bit map")]
    for row in table_under("Decoding"):
        terms = re.findall(r"(\d+): ([^,]+)", row["effect: `weight"])
        value = float(row["offset"]) + sum(float(weight) * p[int(effect)] for effect, weight in terms)
        print(min(max(value, float(row["low"])), float(row["high"])))

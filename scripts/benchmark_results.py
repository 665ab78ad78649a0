"""CPU time to read a million shots in each form, beside that of Qiskit's `BitArray.get_counts`."""

import argparse
import json
import tempfile
import time
from pathlib import Path

import numpy as np
from qiskit.primitives import BitArray

from qasmshadow.formats.output import Output
from qasmshadow.formats.results.read import read_results
from qasmshadow.ir.nodes import Field

BITS = 12
OUTPUT = Output(
    program_id="0" * 16,
    qubits=BITS,
    bits=BITS,
    records="bits",
    bits_follow_qubits=True,
    fields=(Field(0, 5), Field(5, 7)),
)


def texts(table):
    """Each form's file, made only when its turn comes."""
    numbers = (table @ (1 << np.arange(BITS))).tolist()
    kinds = [[number >> bit & 1 for bit in range(BITS)] for number in range(2**BITS)]

    def each(shot_text):
        return map([shot_text(row) for row in kinds].__getitem__, numbers)

    def records(row):
        return "".join(f"OUTPUT\tRESULT\t{bit}\tr{i}\n" for i, bit in enumerate(row))

    samples = {"samples": list(map(hex, numbers)), "num_bits": BITS}
    yield "IBM REST", json.dumps({"results": [{"data": {"c": samples}}]})
    yield "lists of bits", f"[{','.join(each(json.dumps))}]"
    yield "QIR log", "".join(each(lambda row: f"START\n{records(row)}END\t0\n"))
    tagged = each(lambda row: json.dumps([[f"r{i}", bit] for i, bit in enumerate(row)]))
    yield "Selene", f"[{','.join(tagged)}]"


def seconds(function, *arguments):
    start = time.process_time()
    function(*arguments)
    return time.process_time() - start


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--shots", type=int, default=10**6)
    table = np.random.default_rng(1).integers(2, size=(parser.parse_args().shots, BITS), dtype=np.uint8)
    array = BitArray.from_bool_array(table.astype(bool), order="little")
    reference = seconds(array.get_counts)

    def report(name, taken):
        print(f"{name:20} {taken:6.2f} s {taken / reference:6.2f} times get_counts", flush=True)

    report("BitArray", seconds(read_results, array, OUTPUT))
    report("Cirq measurements", seconds(read_results, {f"c_{i}": table[:, [i]] for i in range(BITS)}, OUTPUT))
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "results")
        for name, text in texts(table):
            path.write_text(text)
            report(name, seconds(read_results, path, OUTPUT))


if __name__ == "__main__":
    main()

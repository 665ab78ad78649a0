"""`qasmshadow decode`."""

import qasmshadow
from qasmshadow.cli.options import AsJson, CsvFile, FirstBit, PlotFile, ProgramFile, ResultsFile
from qasmshadow.cli.output import print_estimates


def decode(
    program: ProgramFile,
    results: ResultsFile,
    first_bit: FirstBit = None,
    csv: CsvFile = None,
    plot: PlotFile = None,
    as_json: AsJson = False,
) -> None:
    """Turn anyone's results for a program into estimates."""
    print_estimates(qasmshadow.decode(program, results, first_bit=first_bit, csv=csv, plot=plot), as_json)

"""QIR on qirrunner."""

from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.formats.output import Emitted
from qasmshadow.formats.results.qir_log import qir_outcomes
from qasmshadow.simulators.backend import Backend


def qirrunner_log(content: bytes, shots: int, seed: int) -> str:
    """The output log for QIR text or bitcode."""
    import qirrunner

    log = qirrunner.OutputHandler()
    qirrunner.run_bytes(content, shots=shots, rng_seed=seed, output_fn=log.handle)
    return log.get_output()


def _execute(content: bytes, output: Emitted, shots: int, seed: int) -> Outcomes:
    return qir_outcomes(qirrunner_log(content, shots, seed), output, "qirrunner's log")


QIR = Backend(
    "qir",
    ("qir-looped", "qir-adaptive", "qir-base"),
    _execute,
    max_qubits=22,
    max_bytes=5_000_000,
    seconds_a_gate=1e-6,
    seconds_an_amplitude=2e-8,
    samples_static_circuits=False,
)

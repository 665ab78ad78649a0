"""Amazon Braket on a loopback port. It runs what it is sent, and refuses what a device's document forbids.

It shares no code with the client under test: programs are checked here as text.
"""

import json
import re
import threading
import uuid
import zlib
from dataclasses import dataclass
from functools import cache
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import unquote, urlsplit

from qasmshadow.simulators.braket_local import braket_result

ACCOUNT = "123456789012"
THROTTLED = (429, "ThrottlingException", "Rate exceeded")
SERVER_ERROR = (500, "InternalServiceException", "Something broke")
DENIED = (403, "AccessDeniedException", "Not authorized")
INVALID = (400, "ValidationException", "Too many gates")
OFFLINE = (424, "DeviceOfflineException", "Gone")
# The task is created, and the connection closes without a reply.
DROPPED = "dropped"
PROGRAM_SET = "braket.ir.openqasm.program_set"

_GATE = re.compile(r"(\w+)(?:\(-?[\d.e+-]+\))? q\[(\d+)\](?:, q\[(\d+)\])?")
_MEASUREMENT = re.compile(r"c\[(\d+)\] = measure q\[(\d+)\]")


class Refusal(Exception):
    """The HTTP status, the error's name and its message."""


def invalid(message):
    return Refusal(400, "ValidationException", message)


def check_program(source, document):
    """Only the flat form passes: two registers, listed gates, and each qubit measured at most once, last."""
    action = document["action"]["braket.ir.openqasm.program"]
    text = " ".join(re.sub(r"//.*", "", source).split())
    head = re.match(r"OPENQASM 3(?:\.0)?; qubit\[(\d+)\] q; bit\[(\d+)\] c;", text)
    if not head:
        raise invalid("a program declares one qubit register and one bit register")
    qubits, bits = int(head[1]), int(head[2])
    if qubits > document["paradigm"]["qubitCount"]:
        raise invalid(f"{qubits} qubits are more than the device has")
    measured = set()
    for statement in filter(None, map(str.strip, text[head.end() :].split(";"))):
        if found := _MEASUREMENT.fullmatch(statement):
            operands = [int(found[2])]
            if int(found[1]) >= bits or operands[0] in measured:
                raise invalid(f"bad measurement: {statement}")
            measured.add(operands[0])
        elif (found := _GATE.fullmatch(statement)) and found[1] in action["supportedOperations"]:
            operands = [int(qubit) for qubit in found.groups()[1:] if qubit]
            if measured:
                raise invalid(f"a gate follows a measurement: {statement}")
        else:
            raise invalid(f"not supported on this device: {statement}")
        if max(operands) >= qubits:
            raise invalid(f"no such qubit: {statement}")
    if action.get("requiresAllQubitsMeasurement") and len(measured) < qubits:
        raise invalid("every qubit must be measured")


def check_verbatim(source, document, request):
    """One box of native gates on couplers, then the measurements, with the settings that the box needs."""
    text = " ".join(re.sub(r"//.*", "", source).split())
    box, measurement = r"#pragma braket verbatim box \{(.*)\}", r"c\[\d+\] = measure \$\d+;"
    if not (found := re.fullmatch(rf"OPENQASM 3(?:\.0)?; bit\[\d+\] c; {box}(?: {measurement})+", text)):
        raise invalid("a verbatim program is one box and its measurements")
    paradigm = document["paradigm"]
    graph = paradigm["connectivity"].get("connectivityGraph")
    for statement in filter(None, map(str.strip, found[1].split(";"))):
        gate, (first, *others) = re.match(r"\w+", statement)[0], re.findall(r"\$(\d+)", statement)
        if gate not in paradigm["nativeGateSet"] or (graph and not set(others) < {first, *graph[first]}):
            raise invalid(f"not native here: {statement}")
        if gate == "measure_ff" and request.get("experimentalCapabilities") != {"enabled": "ALL"}:
            raise invalid("measure_ff is experimental")
    if "rigetti" in request["deviceArn"] and "programs" not in json.loads(request["action"]):
        from braket.device_schema.rigetti import RigettiDeviceParameters

        stated = request.get("deviceParameters")
        if not (stated and RigettiDeviceParameters.parse_raw(stated).paradigmParameters.disableQubitRewiring):
            raise invalid("a verbatim box needs disableQubitRewiring")


@cache
def _simulated(source, inputs, shots, seed):
    seed = seed * 1000 + zlib.crc32(source.encode()) % 1000 + zlib.crc32(repr(inputs).encode()) * bool(inputs)
    return json.dumps(braket_result(source, shots, seed, dict(inputs) or None))


def runs_in(action):
    """The source and the inputs of each run, read with the service's own schemas."""
    from braket.ir.openqasm import Program, ProgramSet

    if "programs" not in json.loads(action):
        program = Program.parse_raw(action)
        return [(program.source, tuple((program.inputs or {}).items()))]
    runs = []
    for program in ProgramSet.parse_raw(action).programs:
        inputs = program.inputs or {}
        for values in zip(*inputs.values(), strict=True) if inputs else [()]:
            runs.append((program.source, tuple(zip(inputs, values, strict=True))))
    return runs


def sources_in(action):
    return [source for source, _ in runs_in(action)]


def without_inputs(source, inputs):
    """With a number in the place of each open angle, if the inputs are those that it declares."""
    declared = re.findall(r"input float (\w+);", source)
    if declared != [name for name, _ in inputs] or not all(type(value) is float for _, value in inputs):
        raise invalid("the inputs do not match the program")
    source = re.sub(r"//.*|input float \w+;", "", source)
    return re.sub(rf"\([^()]*\b({'|'.join(declared)})\b[^()]*\)", "(1.0)", source) if declared else source


def program_set_files(task, results, identity):
    """The files of a program set's result, each naming the next by a relative path, as the SDK reads them."""

    def schema(name, **fields):
        return {"braketSchemaHeader": {"name": f"braket.task_result.{name}", "version": "1"}, **fields}

    request, files, remaining, programs = task.request, {}, iter(results), []
    for number, program in enumerate(json.loads(request["action"])["programs"]):
        keys = ("measurements", "measurementProbabilities", "measuredQubits")
        runs = range(max(map(len, program["inputs"].values()), default=1))
        programs.append({"executables": [{}] * len(runs)})
        for index, result in zip(runs, remaining, strict=False):
            data = {key: result[key] for key in keys if result.get(key)}
            files[f"programs/{number}/executables/{index}.json"] = schema(
                "program_set_executable_result", inputsIndex=index, **data
            )
        files |= {
            f"programs/{number}/results.json": schema(
                "program_result",
                source="program.json",
                executableResults=[f"executables/{index}.json" for index in runs],
                additionalMetadata={},
            ),
            f"programs/{number}/program.json": program,
        }
    files["metadata.json"] = schema(
        "program_set_task_metadata",
        requestedShots=request["shots"],
        successfulShots=request["shots"],
        totalFailedExecutables=0,
        programMetadata=programs,
        **identity,
    )
    files["results.json"] = schema(
        "program_set_task_result",
        programResults=[f"programs/{number}/results.json" for number in range(len(programs))],
        taskMetadata="metadata.json",
        s3Location=[request["outputS3Bucket"], task.directory],
    )
    return files


@dataclass
class Task:
    arn: str
    request: dict
    region: str
    # Each look at the task moves it on by one, and the last one stays. A number is a place in the queue.
    course: list
    reason: str = "The ions got away"
    executed: bool = False
    # After 90 days only its result remains.
    forgotten: bool = False
    successful_shots: int | None = None
    # Whether it completes although it is being cancelled.
    stubborn: bool = False

    @property
    def directory(self):
        return f"{self.request['outputS3KeyPrefix']}/{self.arn.rpartition('/')[2]}"

    def summary(self):
        stage = self.course[0]
        queued = isinstance(stage, int)
        return {
            "quantumTaskArn": self.arn,
            "status": "QUEUED" if queued else stage,
            "deviceArn": self.request["deviceArn"],
            "shots": self.request["shots"],
            "outputS3Bucket": self.request["outputS3Bucket"],
            "outputS3Directory": self.directory,
            "createdAt": "2026-01-01T00:00:00Z",
            "queueInfo": {"queue": "QUANTUM_TASKS_QUEUE", "position": str(stage) if queued else "None"},
            **({"failureReason": self.reason} if stage == "FAILED" else {}),
            **({"numSuccessfulShots": self.successful_shots} if self.successful_shots is not None else {}),
        }


class StandIn:
    def __init__(self, documents, storage):
        self.documents, self.storage = documents, storage
        self.device_status = dict.fromkeys(documents, "ONLINE")
        self.status_reason = None
        self.denied_regions = set()
        self.tasks = []
        # Whether a token is forgotten as soon as its task exists.
        self.forgetful = False
        # By region and client token. Clearing it is the service forgetting them.
        self.tokens = {}
        # The body of every CreateQuantumTask that arrived.
        self.creations = []
        self.course = ["COMPLETED"]
        # For each operation, what happens to its next requests: an error, DROPPED, or a function that runs
        # between the work and the reply, and may return DROPPED.
        self.faults = {"device": [], "create": [], "task": [], "search": [], "cancel": []}
        self.edit_result = lambda result: result
        # For the files of a program set, by name.
        self.edit_files = lambda files: files
        self.most_bytes = 5_000_000
        self._lock = threading.Lock()
        self._server = ThreadingHTTPServer(("127.0.0.1", 0), _Handler)
        self._server.stand_in = self
        self.url = f"http://127.0.0.1:{self._server.server_port}"
        threading.Thread(target=self._server.serve_forever, args=(0.01,), daemon=True).start()

    def close(self):
        self._server.shutdown()
        self._server.server_close()

    def answer(self, method, path, region, body):
        """The status and the reply, or None to hang up."""
        name, arn = _route(method, path)
        with self._lock:
            if name == "create":
                self.creations.append(body)
            if region in self.denied_regions:
                raise Refusal(403, "AccessDeniedException", "Explicit deny in a service control policy")
            fault = self.faults[name].pop(0) if self.faults[name] else None
            if isinstance(fault, tuple):
                raise Refusal(*fault)
            reply = getattr(self, f"_{name}")(arn or body, region)
        if callable(fault):
            fault = fault()
        return None if fault == DROPPED else (201 if name == "create" else 200, reply)

    def _device(self, arn, region):
        if arn not in self.documents or arn.split(":")[3] not in ("", region):
            raise Refusal(404, "ResourceNotFoundException", "No such device")
        return {
            "deviceArn": arn,
            "deviceName": arn.rpartition("/")[2],
            "deviceStatus": self.device_status[arn],
            "deviceCapabilities": json.dumps(self.documents[arn]),
            **({"deviceStatusReason": self.status_reason} if self.status_reason else {}),
        }

    def _create(self, request, region):
        key = (region, request["clientToken"])
        if self.forgetful or key not in self.tokens:
            self._check(request, region)
            arn = f"arn:aws:braket:{region}:{ACCOUNT}:quantum-task/{uuid.uuid4()}"
            self.tasks.append(Task(arn, request, region, list(self.course)))
            self.tokens[key] = arn
        return {"quantumTaskArn": self.tokens[key]}

    def _check(self, request, region):
        status = self._device(request["deviceArn"], region)["deviceStatus"]
        if status not in ("ONLINE", "PAUSED"):
            raise Refusal(424, f"Device{status.title()}Exception", f"The device is {status}")
        document = self.documents[request["deviceArn"]]
        if len(request["clientToken"]) > 64:
            raise invalid("the client token is too long")
        if "./" in request["outputS3KeyPrefix"] or len(request["action"]) > self.most_bytes:
            raise invalid("the key prefix or the action's size")
        sources = sources_in(request["action"])
        if "programs" in json.loads(request["action"]):
            limits = document["action"].get(PROGRAM_SET)
            if not limits or len(sources) > limits["maximumExecutables"]:
                raise invalid("the device takes no program set of this size")
            if not limits.get("minimumTotalShots", 1) <= request["shots"] <= limits["maximumTotalShots"]:
                raise invalid("the total shots are out of range")
        least, most = document["service"]["shotsRange"]
        each, left_over = divmod(request["shots"], len(sources))
        if left_over or not least <= each <= most:
            raise invalid(f"shots must be from {least} to {most}, and the same for each program")
        for source in {without_inputs(*run) for run in runs_in(request["action"])}:
            if "#pragma braket verbatim" in source:
                check_verbatim(source, document, request)
            else:
                check_program(source, document)

    def _find(self, arn, region):
        for task in self.tasks:
            if (task.arn, task.region) == (arn, region) and not task.forgotten:
                return task
        raise Refusal(404, "ResourceNotFoundException", "No such task")

    def _task(self, arn, region):
        task = self._find(arn, region)
        if task.course[0] == "COMPLETED" and not task.executed:
            self.execute(task)
        reply = task.summary()
        task.course = task.course[1:] or task.course
        return reply

    def execute(self, task):
        """Run the task, and put its result into S3."""
        request, runs = task.request, runs_in(task.request["action"])
        shots, results = request["shots"] // len(runs), []
        for number, run in enumerate(runs):
            # A program that stands in a set several times is simulated once, and its rows are dealt out.
            times, turn = runs.count(run), runs[:number].count(run)
            whole = json.loads(_simulated(*run, shots * times, self.tasks.index(task) + 1))
            results.append(whole | {"measurements": whole["measurements"][turn::times]})
        identity = {"id": task.arn, "deviceId": request["deviceArn"]}
        if "programs" in json.loads(request["action"]):
            files = self.edit_files(program_set_files(task, list(map(self.edit_result, results)), identity))
        else:
            results[0]["taskMetadata"] |= identity
            files = {"results.json": self.edit_result(results[0])}
        for name, content in files.items():
            self.storage.put(request["outputS3Bucket"], f"{task.directory}/{name}", json.dumps(content))
        task.executed = True

    def lose_a_reply(self, after=0):
        """The client hears nothing of a task that it creates, and its search for that task fails."""
        self.faults["create"] = [None] * after + [(lambda: self.faults["search"].append(DENIED) or DROPPED)]

    def let_90_days_pass(self):
        for task in self.tasks:
            if task.course[-1] == "COMPLETED" and not task.executed:
                self.execute(task)
            task.forgotten = True
        self.tokens.clear()

    def _search(self, request, region):
        [devices] = [entry["values"] for entry in request["filters"] if entry["name"] == "deviceArn"]
        found = [
            task
            for task in self.tasks
            if task.region == region and task.request["deviceArn"] in devices and not task.forgotten
        ]
        # One a page, so that a client must follow the pages.
        start = int(request.get("nextToken", 0))
        more = {"nextToken": str(start + 1)} if start + 1 < len(found) else {}
        return {"quantumTasks": [task.summary() for task in found[start : start + 1]], **more}

    def _cancel(self, arn, region):
        task = self._find(arn, region)
        if task.summary()["status"] not in ("CREATED", "QUEUED"):
            raise Refusal(409, "ConflictException", "Too late")
        task.course = ["CANCELLING"] * 4 + ["COMPLETED"] if task.stubborn else ["CANCELLING", "CANCELLED"]
        return {"quantumTaskArn": arn, "cancellationStatus": "CANCELLING"}


def _route(method, path):
    match method, [unquote(part) for part in urlsplit(path).path.split("/")[1:]]:
        case "GET", ["device", arn]:
            return "device", arn
        case "POST", ["quantum-task"]:
            return "create", None
        case "POST", ["quantum-tasks"]:
            return "search", None
        case "GET", ["quantum-task", arn]:
            return "task", arn
        case "PUT", ["quantum-task", arn, "cancel"]:
            return "cancel", arn
    raise Refusal(404, "UnknownOperationException", path)


class _Handler(BaseHTTPRequestHandler):
    def _handle(self):
        body = json.loads(self.rfile.read(int(self.headers.get("Content-Length", 0))) or "{}")
        # The signature's scope tells which region's endpoint the client meant.
        region = re.search(r"/([\w-]+)/braket/aws4_request", self.headers["Authorization"])[1]
        error_name = None
        try:
            answer = self.server.stand_in.answer(self.command, self.path, region, body)
        except Refusal as refusal:
            status, error_name, message = refusal.args
            answer = status, {"message": message}
        if answer is None:
            return
        content = json.dumps(answer[1]).encode()
        try:
            self.send_response(answer[0])
            self.send_header("Content-Length", str(len(content)))
            if error_name:
                self.send_header("x-amzn-ErrorType", error_name)
            self.end_headers()
            self.wfile.write(content)
        except ConnectionError:
            # Some tests kill the client at this moment.
            return

    do_GET = do_POST = do_PUT = _handle

    def log_message(self, *arguments):
        """Keep the commands' stderr to themselves."""

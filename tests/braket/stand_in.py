"""Amazon Braket on a loopback port. It runs what it is sent, and refuses what a device's document forbids.

It shares no code with the client under test: programs are checked here as text.
"""

import json
import re
import threading
import uuid
from dataclasses import dataclass
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import unquote, urlsplit

import boto3

from qasmshadow.simulators.braket_local import braket_result

ACCOUNT = "123456789012"
THROTTLED = (429, "ThrottlingException", "Rate exceeded")
SERVER_ERROR = (500, "InternalServiceException", "Something broke")
# The task is created, and the connection closes without a reply.
DROPPED = "dropped"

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


@dataclass
class Task:
    arn: str
    request: dict
    region: str
    # Each look at the task moves it on by one, and the last one stays. A number is a place in the queue.
    course: list
    reason: str = "The ions got away"
    executed: bool = False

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
        }


class StandIn:
    def __init__(self, documents, s3_url):
        self.documents, self.s3_url = documents, s3_url
        self.device_status = dict.fromkeys(documents, "ONLINE")
        self.tasks = []
        # By region and client token. Clearing it is the service forgetting them.
        self.tokens = {}
        # The body of every CreateQuantumTask that arrived.
        self.creations = []
        self.course = ["COMPLETED"]
        # For each operation, what happens to its next requests: an error, DROPPED, or a function that runs
        # between the work and the reply.
        self.faults = {"device": [], "create": [], "task": [], "search": [], "cancel": []}
        self.edit_result = lambda result: result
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
            fault = self.faults[name].pop(0) if self.faults[name] else None
            if isinstance(fault, tuple):
                raise Refusal(*fault)
            reply = getattr(self, f"_{name}")(arn or body, region)
        if callable(fault):
            fault()
        return None if fault == DROPPED else (201 if name == "create" else 200, reply)

    def _device(self, arn, region):
        if arn not in self.documents or arn.split(":")[3] not in ("", region):
            raise Refusal(404, "ResourceNotFoundException", "No such device")
        return {
            "deviceArn": arn,
            "deviceName": arn.rpartition("/")[2],
            "deviceStatus": self.device_status[arn],
            "deviceCapabilities": json.dumps(self.documents[arn]),
        }

    def _create(self, request, region):
        key = (region, request["clientToken"])
        if key not in self.tokens:
            self._check(request, region)
            arn = f"arn:aws:braket:{region}:{ACCOUNT}:quantum-task/{uuid.uuid4()}"
            self.tasks.append(Task(arn, request, region, list(self.course)))
            self.tokens[key] = arn
        return {"quantumTaskArn": self.tokens[key]}

    def _check(self, request, region):
        status = self._device(request["deviceArn"], region)["deviceStatus"]
        if status != "ONLINE":
            raise Refusal(424, f"Device{status.title()}Exception", f"The device is {status}")
        document = self.documents[request["deviceArn"]]
        least, most = document["service"]["shotsRange"]
        if not least <= request["shots"] <= most:
            raise invalid(f"shots must be from {least} to {most}")
        if len(request["clientToken"]) > 64:
            raise invalid("the client token is too long")
        from braket.ir.openqasm import Program

        check_program(Program.parse_raw(request["action"]).source, document)

    def _find(self, arn, region):
        for task in self.tasks:
            if (task.arn, task.region) == (arn, region):
                return task
        raise Refusal(404, "ResourceNotFoundException", "No such task")

    def _task(self, arn, region):
        task = self._find(arn, region)
        reply = task.summary()
        if reply["status"] == "COMPLETED" and not task.executed:
            self._execute(task)
        task.course = task.course[1:] or task.course
        return reply

    def _execute(self, task):
        request = task.request
        result = braket_result(
            json.loads(request["action"])["source"], request["shots"], seed=len(self.tasks)
        )
        result["taskMetadata"] |= {"id": task.arn, "deviceId": request["deviceArn"]}
        boto3.client("s3", "us-east-1", endpoint_url=self.s3_url).put_object(
            Bucket=request["outputS3Bucket"],
            Key=f"{task.directory}/results.json",
            Body=json.dumps(self.edit_result(result)).encode(),
        )
        task.executed = True

    def _search(self, request, region):
        [devices] = [entry["values"] for entry in request["filters"] if entry["name"] == "deviceArn"]
        found = [
            task for task in self.tasks if task.region == region and task.request["deviceArn"] in devices
        ]
        # One a page, so that a client must follow the pages.
        start = int(request.get("nextToken", 0))
        more = {"nextToken": str(start + 1)} if start + 1 < len(found) else {}
        return {"quantumTasks": [task.summary() for task in found[start : start + 1]], **more}

    def _cancel(self, arn, region):
        task = self._find(arn, region)
        if task.summary()["status"] not in ("CREATED", "QUEUED"):
            raise Refusal(409, "ConflictException", "Too late")
        task.course = ["CANCELLING", "CANCELLED"]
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

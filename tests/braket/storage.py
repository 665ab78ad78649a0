"""S3 and STS from moto, behind the permissions of AmazonBraketFullAccess: nothing can be deleted."""

import threading

from moto.s3.models import s3_backends
from moto.server import DomainDispatcherApplication, create_backend_app
from werkzeug.serving import make_server

ACCOUNT = "123456789012"
_DENIED = b"<Error><Code>AccessDenied</Code><Message>Access Denied</Message></Error>"


class Storage:
    def __init__(self):
        self._moto = DomainDispatcherApplication(create_backend_app)
        self._server = make_server("127.0.0.1", 0, self._answer, threaded=True)
        self.url = f"http://127.0.0.1:{self._server.server_port}"
        self.reset()
        threading.Thread(target=self._server.serve_forever, args=(0.01,), daemon=True).start()

    def reset(self):
        self._s3.reset()
        # The paths that a client tried to delete.
        self.deletions = []
        # How many more PUT requests are allowed; None for any number.
        self.writes_left = None

    def close(self):
        self._server.shutdown()

    def put(self, bucket, key, text):
        self._s3.put_object(bucket, key, text.encode())

    def contents(self, ending):
        return [bucket.keys[key].value.decode() for bucket, key in self._keys(ending)]

    def lose(self, ending):
        """As an administrator or a lifecycle rule might."""
        for bucket, key in self._keys(ending):
            self._s3.delete_object(bucket.name, key)

    @property
    def _s3(self):
        return s3_backends[ACCOUNT]["aws"]

    def _keys(self, ending):
        return [
            (bucket, key)
            for bucket in self._s3.buckets.values()
            for key in bucket.keys
            if key.endswith(ending)
        ]

    def _answer(self, environ, start_response):
        method = environ["REQUEST_METHOD"]
        deletes = method == "DELETE" or "delete" in environ["QUERY_STRING"].split("&")
        self.deletions += [environ["PATH_INFO"]] * deletes
        if method == "PUT" and self.writes_left is not None:
            self.writes_left -= 1
        if deletes or (method == "PUT" and (self.writes_left or 0) < 0):
            environ["wsgi.input"].read(int(environ.get("CONTENT_LENGTH") or 0))
            start_response("403 Forbidden", [("Content-Length", str(len(_DENIED)))])
            return [_DENIED]
        return self._moto(environ, start_response)

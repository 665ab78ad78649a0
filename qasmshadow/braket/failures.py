"""What goes wrong between us and AWS, each with its own message, and none with a secret in it."""

import re
from collections.abc import Iterable

from botocore import exceptions as boto

from qasmshadow.support.errors import InputError, QasmshadowError, TaskError

_BAD_CREDENTIALS = {
    "AuthFailure",
    "ExpiredToken",
    "ExpiredTokenException",
    "IncompleteSignatureException",
    "InvalidAccessKeyId",
    "InvalidClientTokenId",
    "InvalidSignatureException",
    "InvalidToken",
    "SignatureDoesNotMatch",
    "UnrecognizedClientException",
}
_THROTTLED = {"SlowDown", "Throttling", "ThrottlingException", "TooManyRequestsException"}
_MISSING = {"NoSuchBucket", "NoSuchKey", "ResourceNotFoundException", "404"}
_ADVICE = {
    "DeviceOfflineException": "the device is offline. Try again later, or see `qasmshadow devices --live`",
    "DeviceRetiredException": "the device is retired. Choose another from `qasmshadow devices --live`",
    "ServiceQuotaExceededException": "a quota of the account is used up. Wait for other tasks, or raise it",
    "ValidationException": "the service refused the request as invalid",
    "AccessDenied": "access is denied. Check the profile's permissions for this bucket",
    "AccessDeniedException": (
        "access is denied. Check the profile's permissions, and that the account has enabled Braket and "
        "third-party devices"
    ),
}
_SIGN_IN = "Run `aws configure` or `aws sso login`, or name another profile with --profile."


class ServiceError(TaskError):
    """A call to AWS failed. `code` is the service's name for the error."""

    def __init__(
        self, message: str, code: str = "", *, without_effect: bool = False, passing: bool = False
    ) -> None:
        super().__init__(message)
        self.code = code
        # Whether the last attempt is known to have changed nothing.
        self.without_effect = without_effect
        # Whether the same request may well succeed in a moment.
        self.passing = passing

    @property
    def missing(self) -> bool:
        """Whether what was asked for does not exist."""
        return self.code in _MISSING

    @property
    def denied(self) -> bool:
        """Without the right to list a bucket, S3 also answers so for a key that is not there."""
        return self.code in ("AccessDenied", "403")


def explained(
    error: Exception, doing: str, region: str | None, secrets: Iterable[str], attempt: int = 1
) -> QasmshadowError:
    """`doing` completes "cannot …". `attempt` counts the caller's own tries."""
    if isinstance(error, boto.ProfileNotFound):
        return InputError(
            f"profile: AWS has no profile named {error.kwargs['profile']!r} on this machine. Name one from "
            "`aws configure list-profiles` with --profile."
        )
    if isinstance(error, boto.NoCredentialsError | boto.PartialCredentialsError):
        return ServiceError(
            f"cannot {doing}: no AWS credentials were found, or only a part. {_SIGN_IN}", without_effect=True
        )
    if isinstance(error, boto.ClientError):
        return _from_reply(error, doing, secrets, attempt)
    if isinstance(error, boto.EndpointConnectionError | boto.ConnectTimeoutError):
        return ServiceError(
            f"cannot {doing}: AWS cannot be reached in the region {region}. Check the network, and that "
            "Braket is offered in that region.",
            without_effect=True,
            passing=True,
        )
    if isinstance(error, boto.ConnectionError):
        return ServiceError(
            f"cannot {doing}: the connection to AWS failed ({type(error).__name__}). Try again.", passing=True
        )
    # The text of any other error can quote a header, a config file or a credential helper's output.
    if "Credential" in type(error).__name__ or "Token" in type(error).__name__:
        return ServiceError(f"cannot {doing}: the AWS credentials could not be loaded. {_SIGN_IN}")
    if isinstance(error, boto.HTTPClientError | boto.IncompleteReadError):
        return ServiceError(
            f"cannot {doing}: no whole reply came from AWS ({type(error).__name__}). Try again.", passing=True
        )
    return ServiceError(
        f"cannot {doing}: the AWS client reports {type(error).__name__}. Check the AWS config."
    )


def _from_reply(error: boto.ClientError, doing: str, secrets: Iterable[str], attempt: int) -> ServiceError:
    stated, metadata = error.response.get("Error", {}), error.response.get("ResponseMetadata", {})
    code, status = str(stated.get("Code", "")), metadata.get("HTTPStatusCode", 500)
    attempts = metadata.get("RetryAttempts", 0) + attempt
    said = str(stated.get("Message") or "")
    # A program set's refusal names its faults apart from the message.
    for fault in error.response.get("programSetValidationFailures", [])[:1]:
        said += f" Program {fault.get('programIndex')}: {' '.join(fault.get('errors', []))}"
    said = without_secrets(said, secrets).strip()
    throttled, unanswered = code in _THROTTLED or status == 429, status >= 500 or status == 408
    if code in _BAD_CREDENTIALS:
        # The service's own words would quote the signed request.
        reason, said = f"AWS rejected the credentials as wrong or expired ({code}). {_SIGN_IN[:-1]}", ""
    elif code in _ADVICE:
        reason = _ADVICE[code]
    elif throttled:
        reason = f"AWS was still throttling after {attempts} attempts. Try again in a few minutes"
    elif status >= 500:
        reason = f"AWS had a server error ({status}) after {attempts} attempts. Try again later"
    else:
        reason = f"AWS answered {code or status}"
    message = f"cannot {doing}: {reason}." + (f" AWS says: {said}" if said else "")
    return ServiceError(message, code, without_effect=not unanswered, passing=throttled or unanswered)


def without_secrets(text: str, secrets: Iterable[str]) -> str:
    """With each key and token replaced by "[hidden]"."""
    for secret in secrets:
        # As a whole word only: a placeholder key such as "test" must not mangle the sentence.
        pattern = re.escape(secret) if len(secret) >= 12 else rf"\b{re.escape(secret)}\b"
        text = re.sub(pattern, "[hidden]", text)
    return text

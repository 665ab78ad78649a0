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
    def __init__(self, message: str, code: str = "", *, refused: bool = False) -> None:
        super().__init__(message)
        self.code = code
        # Whether the request is known to have had no effect.
        self.refused = refused

    @property
    def missing(self) -> bool:
        return self.code in _MISSING


def explained(error: Exception, doing: str, region: str | None, secrets: Iterable[str]) -> QasmshadowError:
    """`doing` completes "cannot …"."""
    if isinstance(error, boto.ProfileNotFound):
        return InputError(
            f"profile: AWS has no profile named {error.kwargs['profile']!r} on this machine. Name one from "
            "`aws configure list-profiles` with --profile."
        )
    if isinstance(error, boto.NoCredentialsError | boto.PartialCredentialsError):
        return ServiceError(f"cannot {doing}: no AWS credentials were found, or only a part. {_SIGN_IN}")
    if isinstance(error, boto.ClientError):
        return _from_reply(error, doing, secrets)
    if isinstance(error, boto.EndpointConnectionError):
        return ServiceError(
            f"cannot {doing}: AWS cannot be reached in the region {region}. Check the network, and that "
            "Braket is offered in that region."
        )
    if isinstance(error, boto.ConnectionError):
        return ServiceError(
            f"cannot {doing}: the connection to AWS failed ({type(error).__name__}). Try again."
        )
    # The text of any other error can quote a header, a config file or a credential helper's output.
    if "Credential" in type(error).__name__ or "Token" in type(error).__name__:
        return ServiceError(f"cannot {doing}: the AWS credentials could not be loaded. {_SIGN_IN}")
    if isinstance(error, boto.HTTPClientError | boto.IncompleteReadError):
        return ServiceError(
            f"cannot {doing}: no whole reply came from AWS ({type(error).__name__}). Try again."
        )
    return ServiceError(
        f"cannot {doing}: the AWS client reports {type(error).__name__}. Check the AWS config."
    )


def _from_reply(error: boto.ClientError, doing: str, secrets: Iterable[str]) -> ServiceError:
    stated, metadata = error.response.get("Error", {}), error.response.get("ResponseMetadata", {})
    code, status = str(stated.get("Code", "")), metadata.get("HTTPStatusCode", 500)
    attempts = metadata.get("RetryAttempts", 0) + 1
    said = without_secrets(str(stated.get("Message") or ""), secrets).strip()
    if code in _BAD_CREDENTIALS:
        # The service's own words would quote the signed request.
        reason, said = f"AWS rejected the credentials as wrong or expired ({code}). {_SIGN_IN[:-1]}", ""
    elif code in _ADVICE:
        reason = _ADVICE[code]
    elif code in _THROTTLED:
        reason = f"AWS was still throttling after {attempts} attempts. Try again in a few minutes"
    elif status >= 500:
        reason = f"AWS had a server error ({status}) after {attempts} attempts. Try again later"
    else:
        reason = f"AWS answered {code or status}"
    message = f"cannot {doing}: {reason}." + (f" AWS says: {said}" if said else "")
    # After a retry, an earlier attempt may have got through unanswered.
    return ServiceError(message, code, refused=status < 500 and attempts == 1)


def without_secrets(text: str, secrets: Iterable[str]) -> str:
    for secret in secrets:
        # As a whole word only: a placeholder key such as "test" must not mangle the sentence.
        pattern = re.escape(secret) if len(secret) >= 12 else rf"\b{re.escape(secret)}\b"
        text = re.sub(pattern, "[hidden]", text)
    return text

"""Tells tcsig of each HMAC and of the hashes that went into it. Keys leave only as fingerprints."""

from __future__ import annotations

import binascii
import os
import sys

import _hashlib  # type: ignore[import]

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable

PIPE, SALT = os.environ["TCSIG_TRACE"], os.environ["TCSIG_TRACE_SALT"].encode()
MAX_TEXT, MAX_KEPT, MAX_HASHES = 1 << 20, 16 << 20, 256
# With its label, a frame is small enough to be written to a pipe in one piece.
FRAME = 4000 if sys.platform == "linux" else 480
OURS, LIBRARY = os.path.dirname(__file__), os.path.dirname(os.__file__)
hashes: list[tuple[bytes, Text]] = []


def caller() -> str:
    """Returns the nearest line of the user's own code, or else of a package."""
    frame: Any = sys._getframe(1)
    found = ""
    while frame is not None:
        path = frame.f_code.co_filename
        place = f"{path}:{frame.f_lineno}"
        if "site-packages" in path or "dist-packages" in path:
            found = found or place
        elif not path.startswith((OURS + os.sep, LIBRARY + os.sep, "<frozen")):
            return place
        frame = frame.f_back
    return found


class Text:
    """What has been fed to a hash: its first bytes, its size and where from."""

    def __init__(self, store: bytearray | None = None, size: int = 0, source: str = "") -> None:
        # Texts that grow from one another share a store, so that an update copies nothing old.
        self.store, self.size, self.source = store or bytearray(), size, source

    @property
    def data(self) -> bytes:
        return bytes(self.store[: self.size])

    def plus(self, data: Any) -> Text:
        view = memoryview(b"" if data is None else data)
        store = self.store if len(self.store) <= self.size else self.store[: self.size]
        if view.nbytes == 0 or self.size >= MAX_TEXT:
            return Text(store, self.size + view.nbytes, self.source or caller())
        store += view.cast("B")[: MAX_TEXT - self.size]
        return Text(store, self.size + view.nbytes, caller())

    def fields(self, digest: bytes) -> dict[str, Any]:
        return {"digest": base64(digest).decode(), "text": base64(self.data).decode(), "size": self.size, "source": self.source}


def base64(data: bytes) -> bytes:
    return binascii.b2a_base64(data, newline=False)


def quietly(function: Callable[..., Any], *args: Any) -> Any:
    try:
        return function(*args)
    except Exception:
        return None  # observing must never fail the program


def remember(digest: bytes, text: Text) -> None:
    hashes.append((digest, text))
    while len(hashes) > MAX_HASHES or text.size > MAX_KEPT // MAX_HASHES and sum(len(t.store) for _, t in hashes) > MAX_KEPT:
        del hashes[0]


def hashed_into(text: bytes, depth: int) -> list[dict[str, Any]]:
    """Returns the recent hashes whose digests stand near the end of text, and theirs in turn."""
    tail = text[-1024:]
    lower = tail.lower()
    found: dict[bytes, Text] = {}
    for digest, earlier in hashes[:] if depth and len(tail) >= 16 else []:
        if binascii.hexlify(digest) in lower or digest in tail or base64(digest) in tail:
            found[digest] = earlier
    return [dict(t.fields(digest), hashes=hashed_into(t.data, depth - 1)) for digest, t in list(found.items())[:4]]


def fingerprint(data: bytes) -> str:
    return str(_hashlib.openssl_sha256(SALT + data).hexdigest()[:32])


def describe(key: bytes) -> dict[str, Any]:
    """Gives a key's shape, and marks by which tcsig can hide it where it turns up in a text."""
    core = key[3:] if key.startswith(b"TC3") else key
    bare = core.strip(b" \t\r\n\"'")
    forms = [form.lower() for form in (bare, binascii.hexlify(bare), base64(bare).rstrip(b"=")) if 6 <= len(bare) <= 256]
    marks = [{"size": len(form), "sum": sum(form), "print": fingerprint(form)} for form in forms]
    return {
        "print": fingerprint(key),
        "prefix": key[: len(key) - len(core)].decode(),
        "size": len(bare),
        "padded": bare != core,
        "is_text": all(32 <= byte < 127 for byte in bare),
        "is_id": bare.startswith((b"AKID", b"IKID")),
        "marks": marks,
    }


def report(digest: bytes, key: Any, text: Text) -> None:
    import json

    event = dict(text.fields(digest), key=describe(bytes(key)), hashes=hashed_into(text.data, 3))
    line, label = json.dumps(event).encode(), binascii.hexlify(os.urandom(6))
    pipe = os.open(PIPE, os.O_WRONLY | os.O_NONBLOCK)  # fails at once if tcsig has gone
    try:
        os.set_blocking(pipe, True)
        for start in range(0, len(line), FRAME):
            os.write(pipe, label + (b"+" if start + FRAME < len(line) else b".") + line[start : start + FRAME] + b"\n")
    finally:
        os.close(pipe)


class Hash:
    """Stands in for one of hashlib's objects, whose types cannot be extended."""

    def __init__(self, real: Any, text: Text | None) -> None:
        self._real, self._text = real, text

    def __getattr__(self, name: str) -> Any:
        return getattr(self._real, name)

    @property  # type: ignore[misc]
    def __class__(self) -> type:  # type: ignore[override]
        return type(self._real)

    def __repr__(self) -> str:
        return repr(self._real)

    def __reduce_ex__(self, protocol: Any) -> Any:
        return self._real.__reduce_ex__(protocol)

    def update(self, data: Any) -> None:
        self._real.update(data)
        self._text = self._text and quietly(self._text.plus, data)

    def copy(self) -> Hash:
        return Hash(self._real.copy(), self._text)

    def digest(self) -> bytes:
        digest: bytes = self._real.digest()
        if self._text:
            quietly(remember, digest, self._text)
        return digest

    def hexdigest(self) -> str:
        return self.digest().hex()


class Constructor:
    """Stands in for a built-in function: unlike a def, it does not bind as a method."""

    def __init__(self, name: str, real: Any) -> None:
        self.name, self.__wrapped__, self.__module__ = name, real, "hashlib"

    def __getattr__(self, name: str) -> Any:
        return getattr(self.__wrapped__, name)

    def __repr__(self) -> str:
        return repr(self.__wrapped__)

    def __reduce__(self) -> Any:
        return self.name  # pickled by name, as hashlib's own attribute

    def __call__(self, *args: Any, **named: Any) -> Any:
        real = self.__wrapped__(*args, **named)
        if real.name not in ("sha256", "sha1", "md5"):
            return real
        given = args[1:] if self.name == "new" else args
        return Hash(real, quietly(Text().plus, given[0] if given else named.get("data", named.get("string"))))


def unwrapped(digest: Any) -> Any:
    """Keeps hmac on its own path, where nothing sees the padded key."""
    return digest.__wrapped__ if isinstance(digest, Constructor) else digest


def patch_hashlib(hashlib: Any) -> None:
    for name in ("sha256", "sha1", "md5", "new"):
        setattr(hashlib, name, Constructor(name, getattr(hashlib, name)))


def patch_hmac(hmac: Any) -> None:
    real_class, real_digest = hmac.HMAC, hmac.digest

    class HMAC(real_class):  # type: ignore[misc, valid-type]
        _key, _text = b"", None

        def __init__(self, key: Any, msg: Any = None, *args: Any, **named: Any) -> None:
            super().__init__(key, msg, *map(unwrapped, args), **{name: unwrapped(value) for name, value in named.items()})
            self._key, self._text = bytes(key), quietly(Text().plus, msg)

        def update(self, msg: Any) -> None:
            super().update(msg)
            self._text = self._text and quietly(self._text.plus, msg)

        def copy(self) -> Any:
            other = super().copy()
            other._key, other._text = self._key, self._text
            return other

        def digest(self) -> bytes:
            digest: bytes = super().digest()
            quietly(report, digest, self._key, self._text)
            return digest

        def hexdigest(self) -> str:
            return self.digest().hex()

    def digest(key: Any, msg: Any, digest: Any) -> Any:
        result = real_digest(key, msg, unwrapped(digest))
        quietly(report, result, key, quietly(Text().plus, msg))
        return result

    HMAC.__module__, HMAC.__qualname__ = "hmac", "HMAC"
    hmac.HMAC, hmac.digest = HMAC, digest

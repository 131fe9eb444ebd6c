"""Prints what hashlib and hmac give in many of their uses, which tracing must not change."""

import _hashlib
import array
import hashlib
import hmac
import io
import pickle


class Holder:
    digest = hashlib.sha256


first = hashlib.sha256(b"a")
second = first.copy()
first.update(bytearray(b"b"))
second.update(array.array("I", [1, 2]))
keyed = hmac.new(b"key", b"a", hashlib.sha1)
other = keyed.copy()
other.update(memoryview(b"b"))
print(first.hexdigest(), second.digest(), first.name, first.digest_size, first.block_size, isinstance(first, _hashlib.HASH))
print(keyed.hexdigest(), other.digest(), keyed.name, isinstance(keyed, hmac.HMAC), hmac.HMAC(b"k", digestmod="md5").hexdigest())
print(Holder().digest(b"x").hexdigest(), hashlib.sha256.__name__, pickle.loads(pickle.dumps(hashlib.sha256))(b"x").hexdigest())
print(hashlib.new("sha512", b"x").hexdigest(), hashlib.new("shake_128").hexdigest(4), hashlib.md5(b"x", usedforsecurity=False).hexdigest())
print(hashlib.file_digest(io.BytesIO(b"z" * 3_000_000), "sha256").hexdigest(), hashlib.pbkdf2_hmac("sha1", b"p", b"s", 9).hex())
print(hmac.digest(b"k", b"m" * 3_000_000, hashlib.sha256).hex(), hmac.new(b"k", b"m", lambda d=b"": hashlib.sha256(d)).hexdigest())
for wrong in (lambda: hashlib.sha256("text"), lambda: hmac.new("text", b"", "sha1"), lambda: hashlib.new("none"), lambda: pickle.dumps(first)):
    try:
        wrong()
    except (TypeError, ValueError) as error:
        print(error)

"""Writes traces in apitrace's format, for what no capture at hand shows."""
import gzip
import re
import struct
from types import SimpleNamespace

from support import BUILD

GL = SimpleNamespace(**{name: int(value, 0) for name, value in re.findall(
    r"#define GL_([A-Z]\w*) (0x[0-9A-Fa-f]+|\d+)\b", (BUILD / "generated/gl_api.h").read_text())})


class Address(int):
    """A pointer that was captured as a number."""


class Double(float):
    pass


class Raw(bytes):
    """A value that is already encoded."""


def number(value):
    out = bytearray()
    while value > 0x7f:
        out.append(value & 0x7f | 0x80)
        value >>= 7
    return bytes(out + bytes([value]))


def string(text):
    data = text if isinstance(text, bytes) else text.encode()
    return number(len(data)) + data


def floats(*values):
    return struct.pack(f"<{len(values)}f", *values)


def snappy(data, size=60000):
    """apitrace's container, with blocks that hold one literal each."""
    out = bytearray(b"at")
    for start in range(0, len(data), size):
        piece = data[start:start + size]
        block = number(len(piece)) + b"\xf4" + struct.pack("<H", len(piece) - 1) + piece
        out += struct.pack("<I", len(block)) + block
    return bytes(out)


def zstd_frame(data):
    """One frame of uncompressed blocks."""
    pieces = [data[start:start + 60000] for start in range(0, len(data), 60000)] or [b""]
    return b"\x28\xb5\x2f\xfd\x00\x58" + b"".join(
        struct.pack("<I", len(piece) << 3 | (i == len(pieces) - 1))[:3] + piece
        for i, piece in enumerate(pieces))


def zstd_seekable(data, size=1000):
    pieces = [data[start:start + size] for start in range(0, len(data), size)]
    frames = [zstd_frame(piece) for piece in pieces]
    table = b"".join(struct.pack("<II", len(f), len(p)) for f, p in zip(frames, pieces))
    table += struct.pack("<IBI", len(frames), 0, 0x8f92eab1)
    return b"".join(frames) + struct.pack("<II", 0x184d2a5e, len(table)) + table


def brotli(data):
    """Uncompressed meta-blocks (RFC 7932, section 9.2)."""
    out = b""
    for start in range(0, len(data), 60000):
        piece = data[start:start + 60000]
        header = (len(piece) - 1) << 3 | 1 << 19
        out += struct.pack("<I", header << 1 if start == 0 else header)[:3] + piece
    return out + b"\x03"


CONTAINERS = {"snappy": snappy, "gzip": lambda data: gzip.compress(data, mtime=0),
              "brotli": brotli, "zstd": zstd_frame, "seekable": zstd_seekable}


class Trace:
    """trace.glClear(mask) adds a whole call, and returns its number."""

    def __init__(self, version=6):
        self.version, self.calls, self.thread = version, 0, 0
        self.signatures = {}
        self.data = bytearray(number(version))
        if version >= 6:
            self.data += number(version) + string("process.name") + string("test") + string("")

    def __getattr__(self, name):
        return lambda *arguments, **options: self.call(name, *arguments, **options)

    def signature(self, key, definition):
        known = key in self.signatures
        return number(self.signatures.setdefault(key, len(self.signatures))) + (
            b"" if known else definition)

    def enum(self, name, value):
        pair = string(name) + self.value(value)
        if self.version < 3:
            return Raw(b"\x09" + self.signature(("enum", name), pair))
        return Raw(b"\x09" + self.signature(("enum", name), b"\x01" + pair) + self.value(value))

    def value(self, value):
        if isinstance(value, Raw):
            return value
        if value is None or isinstance(value, bool):
            return {None: b"\0", False: b"\1", True: b"\2"}[value]
        if isinstance(value, Address):
            return b"\x0d" + number(value)
        if isinstance(value, int):
            return (b"\x03" if value < 0 else b"\x04") + number(abs(value))
        if isinstance(value, float):
            wide = isinstance(value, Double)
            return b"\x06" + struct.pack("<d", value) if wide else b"\x05" + floats(value)
        if isinstance(value, (str, bytes)):
            return (b"\x07" if isinstance(value, str) else b"\x08") + string(value)
        if isinstance(value, dict):
            names = string("structure") + number(len(value)) + b"".join(map(string, value))
            return (b"\x0c" + self.signature(tuple(value), names)
                    + b"".join(map(self.value, value.values())))
        return b"\x0b" + number(len(value)) + b"".join(map(self.value, value))

    def enter(self, name, *arguments, details=b""):
        names = b"".join(string(f"a{i}") for i in range(len(arguments)))
        self.data += b"\0" + (number(self.thread) if self.version >= 4 else b"")
        self.data += self.signature(name, string(name) + number(len(arguments)) + names)
        for index, argument in enumerate(arguments):
            self.data += b"\1" + number(index) + self.value(argument)
        self.data += details + b"\0"
        self.calls += 1
        return self.calls - 1

    def leave(self, call, result=...):
        self.data += b"\1" + number(call)
        self.data += (b"" if result is ... else b"\2" + self.value(result)) + b"\0"
        return call

    def call(self, name, *arguments, result=..., details=b""):
        return self.leave(self.enter(name, *arguments, details=details), result)

    def save(self, path, container="snappy"):
        path.write_bytes(CONTAINERS[container](bytes(self.data)))
        return path

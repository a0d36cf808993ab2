"""Read an instance file, and write a file whole or not at all."""

import json
import os
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple

_SHAPE = '{"costs": [...], "sizes": [[...]], "demands": [...]}'


class InstanceFile(NamedTuple):
    """The first four arguments of `solve`, which checks their values."""

    costs: Any
    sizes: Any
    demands: Any
    copies: Any = 1


def parse_instance(content: bytes) -> InstanceFile:
    """Read JSON in UTF-8, UTF-16 or UTF-32, with or without a byte-order mark."""
    # Only the numbers matter, so text in another code page may be garbled without harm.
    text = content.decode(json.detect_encoding(content), errors="replace").rstrip("\x1a")
    if not text.strip():
        raise ValueError(f"The file is empty. It should hold {_SHAPE}.")
    try:
        # A float would round 9007199254740993.0 to its neighbour.
        document = json.loads(text, parse_float=Decimal, object_pairs_hook=_object)
    except json.JSONDecodeError as error:
        raise ValueError(
            f"Line {error.lineno}, column {error.colno} is not valid JSON ({error.msg}). "
            f"The file should hold {_SHAPE}."
        ) from None
    except (RecursionError, ArithmeticError):
        raise ValueError(f"The file cannot be read as numbers. It should hold {_SHAPE}.") from None
    if not isinstance(document, dict):
        raise ValueError(f"The file is not a JSON object. It should hold {_SHAPE}.")

    values = {}
    for name in InstanceFile._fields:
        found = document.get(name, [])
        if len(found) > 1:
            raise ValueError(f'The key "{name}" is there {len(found)} times. Keep one.')
        if found:
            values[name] = found[0]
        elif name != "copies":
            keys = ", ".join(f'"{key}"' for key in list(document)[:10]) or "none"
            raise ValueError(f'The key "{name}" is missing (found: {keys}). Give {_SHAPE}.')
    return InstanceFile(**values)


def _object(members: list[tuple[str, Any]]) -> dict[str, list[Any]]:
    """Every value of each key. Ignoring case keeps "Copies" from being passed over."""
    values: dict[str, list[Any]] = {}
    for key, value in members:
        values.setdefault(key.strip().lower(), []).append(value)
    return values


def check_writable(path: Path) -> None:
    """Raise now the OSError that writing would raise after a long run."""
    if path.exists():
        path.open("r+b").close()
    _draft(path).touch()
    _draft(path).unlink()


def write_whole(path: Path, content: bytes) -> None:
    try:
        _draft(path).write_bytes(content)
        _draft(path).replace(path)
    finally:
        _draft(path).unlink(missing_ok=True)


def _draft(path: Path) -> Path:
    return path.with_name(f".minknap-{os.getpid()}.tmp")

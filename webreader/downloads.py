"""Sending a file that a writer makes on disk."""

from collections.abc import Callable
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory

from flask import Response, send_file


def download(name: str, write: Callable[[Path], object]) -> Response:
    with TemporaryDirectory() as folder:
        path = Path(folder, name)
        write(path)
        data = path.read_bytes()
    kind = "text/csv" if path.suffix == ".csv" else "application/octet-stream"
    return send_file(BytesIO(data), kind, as_attachment=True, download_name=name)

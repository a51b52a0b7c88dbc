"""Renders a page through the C library, with ctypes.

python3 examples/python/render.py target/release/libwebui_ffi.so protocol.bin '{"name": "Ada"}'
"""

import ctypes
import json
import sys
from collections.abc import Mapping
from ctypes import c_char_p, c_size_t, c_void_p
from pathlib import Path


class WebUIError(Exception):
    """A failed render. The message is a report for a terminal."""

    def __init__(self, code: str, report: str) -> None:
        super().__init__(report)
        self.code = code


class Renderer:
    """A handler of the C library. Threads may share it, and render at the same time."""

    def __init__(self, library: Path) -> None:
        self._c = c = ctypes.CDLL(str(library.resolve()))
        c.webui_handler_create.restype = c_void_p
        c.webui_handler_render.argtypes = [c_void_p, c_char_p, c_size_t, c_char_p, c_char_p, c_char_p]
        # As c_char_p, the result would be copied, and its address lost before it is freed.
        c.webui_handler_render.restype = c_void_p
        c.webui_handler_destroy.argtypes = c.webui_free.argtypes = [c_void_p]
        c.webui_handler_destroy.restype = c.webui_free.restype = None
        c.webui_last_error.restype = c.webui_last_error_code.restype = c_char_p
        self._handler: int | None = c.webui_handler_create()

    def render(self, protocol: bytes, state: Mapping[str, object], entry: str = "", path: str = "/") -> str:
        c = self._c
        texts = (json.dumps(state).encode(), entry.encode(), path.encode())
        page = c.webui_handler_render(self._handler, protocol, len(protocol), *texts)
        if not page:
            raise WebUIError(c.webui_last_error_code().decode(), c.webui_last_error().decode())
        try:
            return ctypes.string_at(page).decode()
        finally:
            c.webui_free(page)

    def close(self) -> None:
        self._c.webui_handler_destroy(self._handler)
        self._handler = None


def main() -> None:
    if len(sys.argv) != 4:
        sys.exit("usage: render.py <library> <protocol.bin> <state JSON>")
    renderer = Renderer(Path(sys.argv[1]))
    try:
        sys.stdout.buffer.write(renderer.render(Path(sys.argv[2]).read_bytes(), json.loads(sys.argv[3])).encode())
    except WebUIError as error:
        sys.exit(str(error))
    finally:
        renderer.close()


if __name__ == "__main__":
    main()

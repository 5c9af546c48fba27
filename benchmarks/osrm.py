"""Runs a real osrm-routed on loopback. STOWROUTE_OSRM names an environment with osrm-bindings."""

import os
import shutil
import socket
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

START_SECONDS = 30


def osrm_folder() -> Path | None:
    root = Path(os.environ.get("STOWROUTE_OSRM") or Path(__file__).parent.parent / ".osrm")
    return next(root.glob("lib/*/site-packages/osrm"), None)


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return int(probe.getsockname()[1])


@contextmanager
def osrm_server(map_file: Path, scratch: Path, *flags: str) -> Iterator[str]:
    """Yields its address."""
    if (folder := osrm_folder()) is None:
        raise SystemExit("osrm-bindings is not installed; .ci/run shows how")
    tools, port, base = folder / "bin", free_port(), scratch / "map.osrm"
    shutil.copyfile(map_file, scratch / "map.osm.pbf")
    for command in (
        [tools / "osrm-extract", "-p", folder / "share/profiles/car.lua", scratch / "map.osm.pbf"],
        [tools / "osrm-contract", base],
    ):
        subprocess.run(list(map(str, command)), check=True, capture_output=True)
    serve = [str(tools / "osrm-routed"), "-i", "127.0.0.1", "-p", str(port), *flags, str(base)]
    with subprocess.Popen(serve, stdout=subprocess.DEVNULL) as server:
        try:
            deadline = time.monotonic() + START_SECONDS
            while time.monotonic() < deadline and server.poll() is None:
                with socket.socket() as probe:
                    if probe.connect_ex(("127.0.0.1", port)) == 0:
                        break
                time.sleep(0.05)
            yield f"http://127.0.0.1:{port}"
        finally:
            server.kill()

"""Workers that all start on an empty kernel cache. Run as `python benchmarks/cold.py`.

First 32 processes share one cache folder. Then a cluster's two workers each get a network namespace
and a cache of their own, and reach the rest through Unix sockets relayed to loopback (Linux only).
"""

import asyncio
import os
import subprocess
import sys
import tempfile
import threading
import time
from functools import partial

import distributed
from ocean import model

import xteos  # noqa: F401

DENSITY = "import xteos; print(float(xteos.example_casts().teos.rho().sum()).hex())"
PORTS = (18786, 18787, 18788)  # the scheduler's, then each worker's


async def _pipe(reader, writer):
    while data := await reader.read(2**16):
        writer.write(data)
        await writer.drain()
    writer.close()


async def _relay(connect, reader, writer):
    far_reader, far_writer = await connect()
    await asyncio.gather(
        _pipe(reader, far_writer), _pipe(far_reader, writer), return_exceptions=True
    )


async def _relays(folder, own):
    """Offer this namespace's port as a Unix socket, and the others' sockets as local ports."""
    for port in PORTS:
        path = f"{folder}/{port}"
        if port == own:
            connect = partial(asyncio.open_connection, "127.0.0.1", port)
            await asyncio.start_unix_server(partial(_relay, connect), path)
        else:
            connect = partial(asyncio.open_unix_connection, path)
            await asyncio.start_server(partial(_relay, connect), "127.0.0.1", port)
    await asyncio.Event().wait()


def relay(folder, own):
    threading.Thread(target=asyncio.run, args=(_relays(folder, own),), daemon=True).start()


async def worker(folder, port):
    subprocess.run(["ip", "link", "set", "lo", "up"], check=True)
    relay(folder, port)
    options = {"host": "127.0.0.1", "port": port, "nthreads": 1, "dashboard": False}
    async with distributed.Worker(
        f"tcp://127.0.0.1:{PORTS[0]}", dashboard_address="127.0.0.1:0", **options
    ) as running:
        await running.finished()


def one_folder(folder):
    start, environment = time.perf_counter(), os.environ | {"NUMBA_CACHE_DIR": f"{folder}/shared"}
    command = [sys.executable, "-c", DENSITY]
    jobs = [subprocess.Popen(command, env=environment, stdout=subprocess.PIPE) for _ in range(32)]
    answers = {job.communicate()[0] for job in jobs}
    failed = sum(job.returncode != 0 for job in jobs)
    seconds = time.perf_counter() - start
    print(f"32 processes: {failed} failed, {len(answers)} distinct answer, {seconds:.0f} s")
    return failed == 0 and len(answers) == 1


def apart(folder):
    options = {"host": "127.0.0.1", "scheduler_port": PORTS[0], "dashboard_address": "127.0.0.1:0"}
    with (
        distributed.LocalCluster(n_workers=0, **options) as cluster,
        cluster.get_client() as client,
    ):
        relay(folder, PORTS[0])
        workers = [
            subprocess.Popen(
                [
                    "unshare",
                    "--map-root-user",
                    "--net",
                    sys.executable,
                    __file__,
                    folder,
                    str(port),
                ],
                env=os.environ | {"NUMBA_CACHE_DIR": f"{folder}/cache{port}"},
                stderr=subprocess.DEVNULL,
            )
            for port in PORTS[1:]
        ]
        try:
            client.wait_for_workers(2, timeout=60)
            ds, names = model(("SP", "pt", "depth"), (4, 40, 50)), ["rho", "Nsquared"]
            there = ds.chunk(time=1, depth=10).teos.assign(*names)[names].compute()
            is_same = there.identical(ds.teos.assign(*names)[names])
            spaces = set(client.run(os.readlink, "/proc/self/ns/net").values())
            caches = sum(os.path.isdir(f"{folder}/cache{port}") for port in PORTS[1:])
            print(f"{len(spaces)} namespaces, {caches} caches; the same bits as here: {is_same}")
            return is_same
        finally:
            for one in workers:
                one.terminate()


if __name__ == "__main__":
    if sys.argv[1:]:
        asyncio.run(worker(sys.argv[1], int(sys.argv[2])))
    else:
        with tempfile.TemporaryDirectory() as scratch:
            sys.exit(not (one_folder(scratch) & apart(scratch)))

#!/usr/bin/env python3
"""Measures the tool as a whole process: against `openssl`, and on large inputs of each kind."""
import argparse
import os
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

ROUNDS = 7
MIB = 1 << 20


def seconds(command: list[str]) -> float:
    start = time.perf_counter()
    subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
    return time.perf_counter() - start


def seconds_and_peak(command: list[str], data: bytes = b"", times: int = 0) -> tuple[float, float]:
    """Feeds the data that many times over. GNU time gives the peak, in MiB, without this process's own."""
    with tempfile.NamedTemporaryFile("r") as report:
        start = time.perf_counter()
        with subprocess.Popen(["time", "-f", "%M", "-o", report.name, *command],
                              stdin=subprocess.PIPE, stdout=subprocess.DEVNULL) as process:
            assert process.stdin
            for _ in range(times):
                process.stdin.write(data)
        if process.returncode:
            raise subprocess.CalledProcessError(process.returncode, command)
        return time.perf_counter() - start, int(report.read()) / 1024


def tlv(tag: int, contents: bytes) -> bytes:
    size = len(contents)
    octets = size.to_bytes((size.bit_length() + 7) // 8, "big")
    return bytes([tag]) + (bytes([size]) if size < 0x80 else bytes([0x80 | len(octets)]) + octets) + contents


def crl(entries: int) -> bytes:
    algorithm = bytes.fromhex("300506032b6570")
    date = tlv(0x17, b"250101000000Z")
    revoked = b"".join(tlv(0x30, tlv(2, (2**126 + serial).to_bytes(16, "big")) + date) for serial in range(entries))
    return tlv(0x30, tlv(0x30, algorithm + tlv(0x30, b"") + date + tlv(0x30, revoked)) + algorithm + tlv(3, bytes(65)))


def large_inputs(tool: str, folder: Path) -> None:
    def run(*words: str, data: bytes | None = None) -> bytes:
        return subprocess.run(words, input=data, stdout=subprocess.PIPE, check=True).stdout

    key, path = folder / "key", folder / "input"
    key.write_bytes(run("openssl", "genpkey", "-algorithm", "EC", "-pkeyopt", "group:P-256"))
    taken, peak = seconds_and_peak([tool, "sign", "-", "--key", str(key), "--algorithm", "ES256"], bytes(MIB), 4096)
    print(f"| `sign` on 4 GiB | {peak:.1f} MiB; {taken:.1f} s |")

    line = run(tool, "convert", str(key), "--to", "openssh")
    taken, peak = seconds_and_peak([tool, "convert", "-", "--to", "jwks", "-o", str(folder / "set")], line * 1000, 1000)
    print(f"| `convert` on a million keys, into a file | {peak:.1f} MiB; {taken:.1f} s |")
    for name, form in [("An `authorized_keys` file", "openssh"), ("A JWK Set", "jwks")]:
        times = []
        for count in (10_000, 100_000):
            path.write_bytes(run(tool, "convert", "-", "--to", form, data=line * count))
            times.append(statistics.median(seconds([tool, "check", "--json", str(path)]) for _ in range(ROUNDS)))
        print(f"| {name} of 100,000 keys | {times[1] * 1000:.0f} ms, or {times[1] / times[0]:.1f} times as long as "
              "10,000 |")

    with path.open("w") as digests:
        for _ in range(100):
            digests.write(os.urandom(32 * 100_000).hex("\n", 32) + "\n")
    taken, peak = seconds_and_peak([tool, "check", str(key), "--blocklist", str(path)])
    print(f"| Loading a blocklist of ten million digests | {peak:.0f} MiB; {taken:.1f} s |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tool")
    parser.add_argument("roots", type=Path, nargs="?", default=Path("/usr/share/ca-certificates/mozilla"))
    options = parser.parse_args()
    check = [options.tool, "check", "--json"]
    roots = [path.read_bytes() for path in sorted(options.roots.glob("*.crt"))]
    bundle = b"".join(roots[i % len(roots)] for i in range(10_000))

    print("| Work | Measured |\n|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "input"
        path.write_bytes(bundle)
        commands = [[*check, str(path), "--jobs", "2"], [*check, str(path), "--jobs", "1"],
                    ["openssl", "crl2pkcs7", "-nocrl", "-certfile", str(path)]]
        rounds = [[seconds(command) for command in commands] for _ in range(3 * ROUNDS)]
        ours, alone, theirs = (statistics.median(column) for column in zip(*rounds))
        print(f"| `check --json` on 10,000 certificates | {ours * 1000:.0f} ms, against {theirs * 1000:.0f} ms for "
              f"`openssl crl2pkcs7`: {theirs / ours:.1f} times |")
        print(f"| The same on one thread | {alone * 1000:.0f} ms, or {alone / ours:.2f} times as long as on two |")

        small = statistics.median(seconds_and_peak([*check, "-"], bundle, 10)[0] for _ in range(ROUNDS))
        large, peak = seconds_and_peak([*check, "-"], bundle, 100)
        print(f"| A million certificates from a pipe | {peak:.1f} MiB; {large:.1f} s, or {large / small:.1f} times "
              "as long as 100,000 |")

        path.write_bytes(crl(1_000_000))
        taken, peak = seconds_and_peak([*check, str(path)])
        print(f"| A CRL of a million entries, {path.stat().st_size / MIB:.1f} MiB | {peak:.1f} MiB; "
              f"{taken * 1000:.0f} ms |")
        large_inputs(options.tool, Path(folder))


if __name__ == "__main__":
    main()

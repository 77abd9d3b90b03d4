"""Copies of the project, built outside the checkout."""
import atexit
import functools
import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

from support.tool import ROOT

WORK = Path(tempfile.mkdtemp(prefix="keycodec-"))
atexit.register(shutil.rmtree, WORK, ignore_errors=True)
PREFIX = WORK / "prefix"
GENERATED = ["wire.h", "wire.c", "wire.hpp", "tables.hpp", "terms.hpp", "include/keycodec/asn1/PKIX1Explicit88.hpp"]


def run(*words, cwd=WORK, fails=False, **environment):
    done = subprocess.run(words, cwd=cwd, env={**os.environ, **environment}, stdin=subprocess.DEVNULL,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, check=False)
    if bool(done.returncode) != fails:
        raise AssertionError(f"{words}\n{done.stdout[-5000:]}")
    return done.stdout


@functools.cache
def repository():
    """The working tree, as the one commit of a new repository."""
    copy = WORK / "repository"
    shutil.copytree(ROOT, copy, ignore=lambda folder, names: [
        name for name in names if Path(folder) == ROOT and (name == ".git" or name.startswith("build"))])
    run("git", "init", "--quiet", "--initial-branch=main", cwd=copy)
    run("git", "add", ".", cwd=copy)
    run("git", "-c", "user.name=test", "-c", "user.email=test@example.org", "commit", "--quiet", "-m", "test", cwd=copy)
    return copy


@functools.cache
def release():
    """The unpacked `meson dist` archive, built in its build/ and installed. Unoptimised, no symbol is inlined away."""
    run("meson", "setup", WORK / "dist", repository())
    run("meson", "dist", "-C", WORK / "dist", "--no-tests")
    archive, = (WORK / "dist/meson-dist").glob("*.tar.xz")
    run("tar", "xf", archive)
    source = WORK / archive.name.removesuffix(".tar.xz")
    run("meson", "setup", "build", f"--prefix={PREFIX}", "--libdir=lib", "-Doptimization=0", "-Dtests=disabled",
        "-Dwerror=true", cwd=source)
    run("meson", "install", "-C", "build", cwd=source)
    shutil.copytree(source / "build/generated", WORK / "generated")
    return source


@functools.cache
def consumers():
    return shutil.copytree(ROOT / "tests/packaging/consumers", WORK / "consumers")


def wrap_file():
    """The one that docs/embedding.md shows, with the local repository."""
    shown = re.search(r"^```ini\n(.*?)^```", (ROOT / "docs/embedding.md").read_text(), re.M | re.S)[1]
    return re.sub(r"(?m)^url = .*", f"url = {repository().as_uri()}", shown)

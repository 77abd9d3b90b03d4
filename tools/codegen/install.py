#!/usr/bin/env python3
"""Installs the modules' headers, whose names Meson does not know. Usage: install.py FOLDER INCLUDEDIR"""
import os
import shutil
import sys
from pathlib import Path

includes = Path(sys.argv[2])
if includes.is_absolute():
    target = Path(os.environ.get("DESTDIR", "") + str(includes))
else:
    target = Path(os.environ["MESON_INSTALL_DESTDIR_PREFIX"]) / includes
shutil.copytree(sys.argv[1], target / "keycodec/asn1", dirs_exist_ok=True)

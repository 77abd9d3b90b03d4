"""The compiler of ASN.1 modules. docs/generator.md explains its stages."""
import sys

# This file is read first, so it has to be one that any Python 3 can run.
if sys.hexversion < 0x030A0000:
    print("keycodec's generator needs Python 3.10 or later, and this is " + sys.version.split()[0], file=sys.stderr)
    sys.exit(2)

"""Runs service.cpp, which gives files to the load_* functions."""
import collections
import os

from support.tool import ROOT, ToolTest

SERVICE = os.environ.get("KEYCODEC_SERVICE", str(ROOT / "build/tests/service"))
Answer = collections.namedtuple("Answer", "file function code detail")


class ServiceTest(ToolTest):
    def answers(self, *files, **options):
        return [Answer(*line.split("\t")) for line in self.run_program(SERVICE, *files, **options).out.splitlines()]

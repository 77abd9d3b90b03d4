"""Files, pipes, full disks, terminals and threads."""
import os
import pty
import resource
import signal
import stat
import subprocess
import termios
import time
import unittest

from support.tool import ED25519_KEY, ToolTest, unsigned_certificate


class System(ToolTest):
    def on_terminal(self, *words, answers=(), environment=None):
        """The exit status and all that the terminal showed. Each answer is typed after a prompt."""
        child, terminal = pty.fork()
        if child == 0:
            os.chdir(self.folder)
            os.execve(self.tool, [self.tool, *words], {"TERM": "xterm", **(environment or {})})
        shown, answers = b"", list(answers)
        try:
            while piece := os.read(terminal, 4096):
                shown += piece
                if answers and shown.endswith(b": "):
                    os.write(terminal, answers.pop(0) + b"\n")
        except OSError:  # how Linux says that the other side has closed
            pass
        os.close(terminal)
        return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]), shown.decode()

    def test_a_missing_file_and_a_directory_are_named(self):
        first, second, third = self.records("check", "missing", ".", "-", stdin=ED25519_KEY, status=2)
        self.assertEqual(first["error"], {"code": "io", "message": "cannot open: No such file or directory"})
        self.assertEqual(second["error"], {"code": "io", "message": "cannot read: Is a directory"})
        self.assertEqual(third["kind"], "public-key")

    def test_a_closed_pipe_and_a_full_device_are_named(self):
        many = self.write("many.der", ED25519_KEY * 2000)
        reading, writing = os.pipe()
        os.close(reading)
        with open(writing, "wb") as closed, open("/dev/full", "wb") as full:
            for stream, cause in [(closed, "Broken pipe"), (full, "No space left on device")]:
                for words in (["check", many, "--jobs", "4"], ["convert", many, "--to", "spki"], ["--help"]):
                    self.assertEqual(self.keycodec(*words, stdout=stream, status=2).err,
                                     f"keycodec: cannot write to standard output: {cause}\n")

    def test_an_output_file_has_the_right_mode_and_is_replaced_only_by_force(self):
        key = self.make_key("ed25519")
        for form, mode in [("pkcs8", 0o600), ("spki", 0o644)]:
            self.keycodec("convert", key, "--to", form, "-o", form, umask=0o022)
            self.assertEqual(stat.S_IMODE((self.folder / form).stat().st_mode), mode)
        public = self.read("spki")
        self.assertIn("--force", self.keycodec("convert", key, "--to", "pkcs8", "-o", "spki", status=2).err)
        self.assertEqual(self.read("spki"), public)

        (self.folder / "link").symlink_to("spki")
        self.keycodec("convert", key, "--to", "pkcs8", "-o", "link", "--force")
        self.assertEqual(self.read("spki"), self.read(key))
        self.assertEqual(stat.S_IMODE((self.folder / "spki").stat().st_mode), 0o600)
        self.assertIn("directory", self.keycodec("convert", key, "--to", "spki", "-o", ".", "--force", status=2).err)
        self.assertIn("No such", self.keycodec("convert", key, "--to", "spki", "-o", "no/out", status=2).err)

    def test_a_pipe_given_as_the_output_is_written_to_and_not_replaced(self):
        os.mkfifo(self.folder / "pipe")
        with open(os.open(self.folder / "pipe", os.O_RDONLY | os.O_NONBLOCK), "rb") as pipe:
            self.keycodec("convert", "-", "--to", "spki", "--der", "-o", "pipe", stdin=ED25519_KEY)
            self.assertEqual(pipe.read(), ED25519_KEY)

    def test_a_write_that_runs_out_of_room_leaves_the_old_file_whole(self):
        key, old = self.make_key("ed25519"), self.write("old", "precious")
        run = self.keycodec("convert", key, "--to", "pkcs8", "-o", old, "--force", status=2,
                            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (50, 50)))
        self.assertIn("old: cannot write", run.err)
        self.assertEqual(self.read(old), b"precious")
        self.assertEqual(sorted(os.listdir(self.folder)), [key, old])

    def test_a_terminal_gets_colour_but_no_binary(self):
        key = self.write("key.der", ED25519_KEY)
        self.assertIn("\x1b[32mok", self.on_terminal("check", key)[1])
        self.assertNotIn("\x1b", self.on_terminal("check", key, environment={"NO_COLOR": "1"})[1])
        status, shown = self.on_terminal("convert", key, "--to", "spki", "--der")
        self.assertEqual(status, 2)
        self.assertIn("not written to a terminal", shown)

    def test_a_terminal_is_asked_for_the_password_without_an_echo(self):
        words = ["convert", self.make_key("ed25519"), "--to", "pkcs8", "--encrypt", "-o", "locked"]
        self.assertIn("differ", self.on_terminal(*words, answers=[b"sesame", b"other"])[1])
        self.assertEqual(self.on_terminal(*words, answers=[b"sesame", b"sesame"])[0], 0)
        status, shown = self.on_terminal("inspect", "locked", answers=[b"sesame"])
        self.assertEqual(status, 0)
        self.assertIn("private-key", shown)
        self.assertNotIn("sesame", shown)

    def test_a_descriptor_given_as_the_output_is_written_to_and_not_replaced(self):
        (self.folder / "link").symlink_to("/dev/stdout")
        for output in ("/dev/stdout", "/dev/fd/1", "link"):
            self.write("log", "before\n")
            with open(self.folder / "log", "ab") as log:
                self.keycodec("convert", "-", "--to", "spki", "--der", "-o", output, "--force", stdin=ED25519_KEY,
                              stdout=log)
            self.assertEqual(self.read("log"), b"before\n" + ED25519_KEY)
        (self.folder / "dangling").symlink_to("new")
        self.keycodec("convert", "-", "--to", "spki", "--der", "-o", "dangling", "--force", stdin=ED25519_KEY)
        self.assertEqual(self.read("new"), ED25519_KEY)
        self.assertTrue((self.folder / "link").is_symlink() and (self.folder / "dangling").is_symlink())

    def test_pipes_that_do_not_block_are_waited_for(self):
        (their_input, feed), (drain, their_output) = os.pipe(), os.pipe()
        os.set_blocking(their_input, False)
        os.set_blocking(their_output, False)
        with subprocess.Popen([self.tool, "inspect", "--json", "-"], stdin=their_input, stdout=their_output) as tool:
            os.close(their_input)
            os.close(their_output)
            time.sleep(0.2)
            with open(feed, "wb") as pipe:
                pipe.write(ED25519_KEY * 1000)
            time.sleep(0.5)
            with open(drain, "rb") as pipe:
                self.assertEqual(len(pipe.readlines()), 1000)
        self.assertEqual(tool.returncode, 0)

    @unittest.skipIf("TSAN_OPTIONS" in os.environ, "TSan holds a signal back until the read that it interrupts returns")
    def test_echo_is_off_after_a_suspension_and_on_after_a_hangup(self):
        terminal, theirs = pty.openpty()
        self.addCleanup(os.close, terminal)
        self.addCleanup(os.close, theirs)

        def wait_for_echo(wanted):
            deadline = time.monotonic() + 30
            while bool(termios.tcgetattr(theirs)[3] & termios.ECHO) != wanted:
                self.assertLess(time.monotonic(), deadline)
                time.sleep(0.01)

        def send(number):
            os.killpg(job, number)

        # A shell with job control, so that the tool can be suspended.
        key = self.make_key("ed25519")
        script = f"set -m; {self.tool} convert {key} --to pkcs8 --encrypt; read -r; fg; read -r"
        command = ["env", "--default-signal", "setsid", "-c", "bash", "-c", script]  # nohup would have SIGHUP ignored
        with subprocess.Popen(command, cwd=self.folder, stdin=theirs, stdout=theirs, stderr=theirs) as shell:
            try:
                wait_for_echo(False)
                job = os.tcgetpgrp(terminal)
                send(signal.SIGTSTP)
                wait_for_echo(True)
                os.write(terminal, b"\n")
                wait_for_echo(False)
                shell.send_signal(signal.SIGSTOP)  # or else it would put the echo back itself
                send(signal.SIGHUP)
                wait_for_echo(True)
            finally:
                shell.kill()

    def test_threads_keep_the_order_of_the_input(self):
        file = self.write("many.der", b"".join(unsigned_certificate(subject=b"%d" % i) for i in range(1500)))
        self.assertEqual([record["subject"] for record in self.records("check", file, file, "--jobs", "5")],
                         [f"CN={i}" for i in range(1500)] * 2)
        self.assertEqual(self.keycodec("check", file, "--jobs", "5").out, self.keycodec("check", file, "-j1").out)

"""The live recipe of docs/beyond-one-machine.md, across two network namespaces that it makes. It needs root."""

import os
import sys
import time
import unittest
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "cli"))

from program import PATIENCE, PROGRAM, ProgramTest, read_wave  # noqa: E402

ADDRESSES = {"desk": "192.0.2.1", "stage": "192.0.2.2"}


class TwoHosts(ProgramTest):
    def setUp(self):
        super().setUp()
        self.spaces = {host: f"cordage-{host}-{os.getpid()}" for host in ADDRESSES}
        for space in self.spaces.values():
            self.run_tool("ip", "netns", "add", space)
            self.addCleanup(self.run_tool, "ip", "netns", "delete", space)
        self.run_tool("ip", "-n", self.spaces["desk"], "link", "add", "wire", "type", "veth",
                      "peer", "name", "wire", "netns", self.spaces["stage"])
        for host, space in self.spaces.items():
            for words in (f"address add {ADDRESSES[host]}/24 dev wire", "link set wire up", "link set lo up",
                          "route add default dev wire"):
                self.run_tool("ip", "-n", space, *words.split())

    def on(self, host):
        return "ip", "netns", "exec", self.spaces[host], "env", f"JACK_DEFAULT_SERVER=cordage-{host}"

    def send_level(self, *flags):
        patch = self.patch(f"loadbang | msg connect {ADDRESSES['stage']} 9000 | netsend -u -b",
                           "loadbang | delay 100 | msg 0.25 | oscformat level | list prepend send | list trim",
                           cords=["8 0 2 0"], name="control.pd")
        return self.run_tool(*self.on("desk"), PROGRAM, "play", patch, "--no-audio", "--no-midi", "--duration", 0.5,
                             *flags).stderr

    def test_sound_and_control_cross(self):
        self.start(*self.on("desk"), "jackd", "--sync", "-d", "dummy", "--period", 1024, log="desk.log")
        self.run_tool(*self.on("desk"), "jack_wait", "--wait", "--timeout", PATIENCE)
        self.run_tool(*self.on("desk"), "jack_load", "netmanager")
        self.start(*self.on("stage"), "jackd", "--sync", "-d", "net", "--client-name", "stage", log="stage.log")
        self.run_tool(*self.on("stage"), "jack_wait", "--wait", "--timeout", PATIENCE)
        deadline = time.monotonic() + PATIENCE
        while "stage:from_slave_1" not in self.run_tool(*self.on("desk"), "jack_lsp").stdout:
            self.assertLess(time.monotonic(), deadline, (self.folder / "stage.log").read_text())
        patch = self.patch("noise~ | *~ 0.5 | dac~ 1", "r level | sig~ | dac~ 2", "loadbang | metro 100 | print tick")
        self.start(*self.on("stage"), PROGRAM, "play", patch, "--device", "JACK", "--no-midi", "--latency", 200,
                   "--port", 9000, "--allow-remote", log="play.log")
        self.await_lines("playing on", 1)
        self.await_lines("tick", 5)

        self.assertIn("--trust", self.send_level())
        self.assertNotIn("error", self.send_level("--trust"))
        self.await_lines("tick", self.lines("tick") + 10)
        self.run_tool(*self.on("desk"), "jack_rec", "-f", "heard.wav", "-d", 10, "-b", 32, "-B", 1 << 20,
                      "stage:from_slave_1", "stage:from_slave_2")
        heard = read_wave(self.folder / "heard.wav")[1][8192:]  # it records while it connects
        rendered = self.render(patch, seconds=self.lines("tick") / 10 + 1)[:, 0]
        start = self.locate(heard[:, 0], rendered)
        self.assertGreater(len(heard), 9 * 48000)
        np.testing.assert_allclose(heard[:, 0], rendered[start:start + len(heard)], rtol=0, atol=2 ** -31)
        self.assertEqual(set(heard[:, 1]), {0.25})


if __name__ == "__main__":
    unittest.main()

"""What the program writes is valid, and takes the place of a good file only when it can."""

import os
import resource
import signal
import struct
import subprocess
import time
import unittest

from trial import PROGRAM, TrialTest, read_wave

OLD = b"the take that took all night"


class OldFiles(TrialTest):
    def assert_survives(self, name, action, cause):
        old = self.write(name, OLD)
        self.assertRegex(action().stderr, cause)
        self.assertEqual(old.read_bytes(), OLD)
        self.assertEqual(list(self.folder.glob(".cordage*")), [])

    def on_a_full_disk(self, *arguments):
        def limit():
            signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
            resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000))
        return subprocess.run([PROGRAM, *arguments, "--jit", "off"], cwd=self.folder, env=self.environment, text=True,
                              capture_output=True, preexec_fn=limit, timeout=400)

    def test_a_format_that_cannot_be_written(self):
        patch = self.patch("osc~ 441 | dac~")
        for name, rate, channels in (("a.opus", 44100, 2), ("a.mp3", 96000, 2), ("a.mp3", 48000, 3),
                                     ("a.flac", 48000, 9), ("a.ogg", 384000, 2)):
            layout = ("--rate", rate, "--channels", channels, "--duration", 0.01)
            write = f"-rate {rate} {name}"
            writers = {
                "render": lambda: self.cordage("render", patch, "-o", name, *layout, status=1),
                "play": lambda: self.cordage("play", patch, "--no-audio", "--no-midi", "--record", name, *layout,
                                             status=1),
                "soundfiler": lambda: self.attempt("table a \n r go | soundfiler",
                                                   f"go write {write}{' a' * channels}"),
                "writesf~": lambda: self.attempt(f"r go | writesf~ {channels}", f"go open {write}, start")}
            for writer, action in writers.items():
                with self.subTest(writer, name=name, rate=rate, channels=channels):
                    self.assert_survives(name, action, f"cannot write '.*{name}': ")

    def test_a_full_disk(self):
        self.write("large.bin", bytes(50_000))
        noise = self.patch("noise~ | dac~", name="noise.pd")
        for name in ("a.wav", "a.flac"):
            self.assert_survives(name, lambda: self.on_a_full_disk("render", noise, "-o", name, "--duration", "1"),
                                 f"{name}': File too large")
        for name, chain in (("a.wav", "msg write a.wav a | soundfiler"), ("a.txt", "msg write a.txt a | soundfiler"),
                            ("a.txt", "msg ; a write a.txt"), ("a.bin", "msg list large.bin a.bin | file copy -v")):
            with self.subTest(chain):
                patch = self.patch("table a 50000", "loadbang | " + chain)
                self.assert_survives(
                    name, lambda: self.on_a_full_disk("render", patch, "-o", "/dev/null", "--duration", "0.01"),
                    "File too large|cannot copy")

    def test_a_render_that_is_killed(self):
        old = self.write("a.wav", OLD)
        patch = self.patch("noise~ | dac~", "loadbang | delay 2000 | t b b | until",
                           "msg write begun.txt | textfile", cords=["4 1 6 0"])
        render = self.start("render", patch, "-o", "a.wav", "--duration", 3, "--send", "pd loop-limit 0")
        while not (self.folder / "begun.txt").exists():
            self.assertIsNone(render.poll())
            time.sleep(0.01)
        render.kill()
        render.wait()
        self.assertEqual(old.read_bytes(), OLD)

    def test_the_patch_is_not_recorded_over(self):
        patch = self.patch("osc~ | dac~")
        done = self.cordage("play", patch, "--no-audio", "--no-midi", "--duration", 0.01, "--record", patch, status=2)
        self.assertIn("would overwrite", done.stderr)
        self.assertIn("osc~", (self.folder / patch).read_text())

    def test_a_new_sound_keeps_the_links_and_permissions(self):
        patch = self.patch("sig~ 0.5 | dac~ 1")
        real = self.write("real.wav", OLD)
        real.chmod(0o640)
        (self.folder / "soft.wav").symlink_to("real.wav")
        self.cordage("render", patch, "-o", "soft.wav", "--duration", 0.01)
        self.assertEqual((len(read_wave(real)[1]), real.stat().st_mode & 0o777), (480, 0o640))
        os.link(real, self.folder / "hard.wav")
        self.cordage("render", patch, "-o", "hard.wav", "--duration", 0.02)
        self.assertEqual(read_wave(real)[1][:, 0].tolist(), [0.5] * 960)


class WaveHeaders(TrialTest):
    def assert_is_valid(self, name, channels, bits, is_float):
        data = (self.folder / name).read_bytes()
        self.assertEqual((struct.unpack_from("<I", data, 4)[0] + 8, len(data) % 2), (len(data), 0))
        tag, width = struct.unpack_from("<HH", data, 20)
        self.assertEqual((width, data[34]), (channels, bits))
        if channels > 2 or (bits > 16 and not is_float):
            # Microsoft's KSAUDIO_SPEAKER_MONO, _STEREO and _5POINT1.
            self.assertEqual((tag, *struct.unpack_from("<HHII", data, 36)),
                             (0xFFFE, 22, bits, {1: 0x4, 2: 0x3, 6: 0x3F}[channels], 3 if is_float else 1))
        else:
            self.assertEqual(tag, 3 if is_float else 1)
        self.assertEqual(self.run_tool("sox", name, "-t", "f32", "plain.raw").stderr, "")
        first = struct.unpack_from("<f", (self.folder / "plain.raw").read_bytes()[-4 * channels:])[0]
        self.assertEqual(first, 0.5)

    def test_from_render(self):
        patch = self.patch("sig~ 0.5 | dac~ 1")
        for samples, bits in (("int8", 8), ("int16", 16), ("int24", 24), ("int32", 32), ("float", 32), ("double", 64)):
            for channels in (1, 2, 6):
                with self.subTest(samples, channels=channels):
                    options = ("--duration", 101 / 48000, "--format", samples, "--channels", channels, "--no-dither")
                    self.cordage("render", patch, "-o", "a.wav", *options)
                    self.assert_is_valid("a.wav", channels, bits, "int" not in samples)
                    with open(self.folder / "piped.wav", "wb") as pipe:
                        self.cordage("render", patch, "-o", "-", *options, stdout=pipe)
                    self.assertEqual((self.folder / "piped.wav").read_bytes(), (self.folder / "a.wav").read_bytes())
                    self.assertEqual(self.render(self.build("adc~ 1 | dac~ 1"), "--input", "a.wav",
                                                 seconds=0.01)[100:102, 0].tolist(), [0.5, 0])

    def test_rf64(self):
        for samples, channels in (("int8", 1), ("int24", 2), ("float", 2), ("float", 6)):
            self.cordage("render", self.patch("sig~ 0.5 | dac~ 1"), "-o", "a.rf64", "--duration", 101 / 48000,
                         "--format", samples, "--channels", channels, "--no-dither")
            data = (self.folder / "a.rf64").read_bytes()
            self.assertEqual(struct.unpack_from("<4sIQ8xQ", data, 12), (b"ds64", 28, len(data) - 8, 101))
            done = self.run_tool("sox", "--info", "-s", "a.rf64")
            self.assertEqual((done.stdout, done.stderr), ("101\n", ""))
            sound = self.render(self.build("adc~ 1 | dac~ 1"), "--input", "a.rf64", seconds=0.01)
            self.assertEqual(sound[100:102, 0].tolist(), [0.5, 0])

    def test_from_objects_and_recordings(self):
        for size, channels in ((2, 6), (3, 2), (4, 1), (4, 6)):
            with self.subTest(size=size, channels=channels):
                self.attempt(f"table a \n r go | soundfiler \n r rec | w = writesf~ {channels} \n sig~ 0.5 | w",
                             f"a const 0.5; go write -bytes {size} a.wav{' a' * channels}",
                             f"rec open -bytes {size} b.wav, start")
                for name in ("a.wav", "b.wav"):
                    self.assert_is_valid(name, channels, 8 * size, size == 4)
        self.cordage("play", self.patch("osc~ | dac~"), "--no-audio", "--no-midi", "--channels", 6, "--duration", 0.05,
                     "--record", "c.wav")
        self.assertEqual(self.run_tool("sox", "c.wav", "-n", "trim", 0, 0).stderr, "")
        self.assertEqual(struct.unpack_from("<I", (self.folder / "c.wav").read_bytes(), 40), (0x3F,))


if __name__ == "__main__":
    unittest.main()

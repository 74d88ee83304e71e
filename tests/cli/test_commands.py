"""The `cordage` command, as a user meets it."""

import json
import shutil
import struct
import subprocess
import unittest

import numpy as np

from program import PROGRAM, ProgramTest, read_wave

RENDER = ("render", "patch.pd", "-o", "out.wav", "--duration", "0.1")


def sine(frequency, frames, rate=48000):
    return np.cos(2 * np.pi * frequency * np.arange(frames) / rate)


class Render(ProgramTest):
    def test_writes_exactly_the_frames_and_channels_asked_for(self):
        patch = self.patch("sig~ 2.5 | dac~ 64")
        for seconds, rate in ((0, 48000), (0.0101, 44100), (1.00001, 96000)):
            sound = self.render(patch, "--rate", rate, "--channels", 64, seconds=seconds)
            self.assertEqual(sound.shape, (round(seconds * rate), 64))
            self.assertEqual(read_wave(self.folder / "out.wav")[0], rate)
            self.assertTrue((sound[:, 63] == 2.5).all() and not sound[:, :63].any())

    def test_speed_options_leave_the_sound_alone(self):
        patch = self.patch("osc~ 440 | lop~ 900 | dac~ 1", "noise~ | lop~ 300 | dac~ 2")
        plain = self.render(patch, "--jit", "off", "--no-banks", "--threads", 1)
        self.assertGreater(np.abs(plain).max(), 0.5)
        np.testing.assert_array_equal(self.render(patch, "--jit", "wait", "--threads", 3), plain)

    def test_normalizes_and_takes_a_sample_format(self):
        patch = self.patch("sig~ -4 | dac~ 1", "sig~ 1 | dac~ 2")
        np.testing.assert_array_equal(self.render(patch, "--normalize", "--format", "int16")[-1], [-1, 0.25])
        self.cordage("render", patch, "-o", "out.flac", "--duration", 0.1)
        self.assertEqual((self.folder / "out.flac").read_bytes()[:4], b"fLaC")

    def test_feeds_a_file_to_adc_at_any_rate(self):
        source, through = self.patch("osc~ 1000 | dac~ 1", name="source.pd"), self.patch("adc~ 1 | dac~ 1")
        for rate in (48000, 44100):
            self.cordage("render", source, "-o", "in.wav", "--duration", 1, "--rate", rate)
            sound = self.render(through, "--input", "in.wav", seconds=1.5)[:, 0]
            np.testing.assert_allclose(sound[500:47500], sine(1000, 48000)[500:47500], atol=2e-3)
            self.assertFalse(sound[48000:].any())

    def test_sends_at_logical_times(self):
        patch = self.patch("r x | print", "r level | vline~ | dac~ 1")
        done = self.cordage(*RENDER, "--send", "20 x late", "--send", "x 1 2, b; x", "--send", "10 level 1")
        self.assertEqual(done.stdout.splitlines(), ["print: 1 2", "print: b", "print: bang", "print: late"])
        self.assertEqual(np.flatnonzero(read_wave(self.folder / "out.wav")[1][:, 0])[0], 480)
        self.assertIn("nobody", self.cordage(*RENDER, "--send", "nobody 1").stderr)
        self.assertFalse(self.render(patch, "--send", "level 1", "--send", "pd dsp 0").any())

    def test_plays_a_midi_file_to_the_sample(self):
        track = bytes([1, 0x90, 64, 100, 0, 0xFF, 0x2F, 0])  # one tick of 50 to a half-second beat
        (self.folder / "a.mid").write_bytes(struct.pack(">4sIHHH4sI", b"MThd", 6, 0, 1, 50, b"MTrk", 8) + track)
        sound = self.render(self.patch("notein | vline~ | dac~ 1"), "--midi", "a.mid")[:, 0]
        np.testing.assert_array_equal(sound[478:482], [0, 0, 64, 64])

    def test_quit_stops_the_patch_and_leaves_silence(self):
        self.patch("sig~ 1 | dac~ 1", "loadbang | delay 50 | msg ; pd quit 7", "loadbang | metro 20 | print")
        self.assertEqual(self.cordage(*RENDER, status=7).stdout, "print: bang\n" * 3)
        sound = read_wave(self.folder / "out.wav")[1][:, 0]
        self.assertEqual(len(sound), 4800)
        self.assertTrue(sound[:2400].all() and not sound[2464:].any())

    def test_errors_fail_only_a_strict_render_and_keep_their_place(self):
        self.patch("r a | print", "r b | sin")
        sends = ("--send", "a 1; b wrong; a 2")
        merged = subprocess.run([PROGRAM, *RENDER, *sends], cwd=self.folder, check=True, text=True,
                                stdout=subprocess.PIPE, stderr=subprocess.STDOUT).stdout
        self.assertRegex(merged, r"\Aprint: 1\nerror: .*patch\.pd.*\[sin\].*\nprint: 2\n\Z")
        self.cordage(*RENDER, *sends, "--strict", status=1)
        self.cordage(*RENDER, "--strict")

    def test_profile_names_subpatches_and_boxes(self):
        self.patch("osc~ 440 | bp~ 500 3 | outlet~", name="voice.pd")
        self.patch("voice | dac~")
        self.assertRegex(self.cordage(*RENDER, "--profile").stdout, r"(?s)Subpatches.*% .*\[voice\].*Boxes.*%")


class BadInput(ProgramTest):
    def test_wrong_usage_is_status_2(self):
        self.patch("print")
        for arguments in (["rendr", "patch.pd"], ["--nothing"], ["render"], RENDER[:4], ["convert", "patch.pd"],
                          ["convert", "patch.pd", "out.txt"], ["check"], [*RENDER, "more.pd"], ["-lib", "zexy"], ["-r"],
                          ["render", "patch.pd", "-o", "out.xyz", "--duration", 1],
                          *([*RENDER, *option.split()] for option in (
                              "--duration -1", "--duration nan", "--duration 1e99", "--rate 0", "--rate 44100.5",
                              "--channels 0", "--channels 65", "--threads x", "--jit maybe", "--format 12",
                              "--send 5"))):
            with self.subTest(arguments):
                self.assertRegex(self.cordage(*arguments, status=2).stderr, r"\Acordage: \S")
                self.assertFalse((self.folder / "out.wav").exists())

    def test_a_bad_file_is_named_and_spares_the_output(self):
        self.patch("print")
        (self.folder / "bad.json").write_text('{"format": "cordage-patch",\n"boxes": [,')
        (self.folder / "junk").write_bytes(bytes(range(256)))
        (self.folder / "out.wav").write_text("precious")
        for name, arguments in (("missing.pd", ["render", "missing.pd", *RENDER[2:]]),
                                (r"bad\.json.*2", ["render", "bad.json", *RENDER[2:]]),
                                ("junk", [*RENDER, "--input", "junk"]), ("junk", [*RENDER, "--midi", "junk"]),
                                ("nowhere", ["render", "patch.pd", "-o", "nowhere/out.wav", "--duration", 1]),
                                ("junk", ["check", "junk"]), ("junk", ["play", "junk"]),
                                ("junk", ["convert", "junk", "out.json"]), ("nothing~", ["objects", "nothing~"])):
            with self.subTest(arguments):
                self.assertRegex(self.cordage(*arguments, status=1).stderr, name)
        self.cordage(*RENDER, "--input", "out.wav", status=2)
        self.assertEqual((self.folder / "out.wav").read_text(), "precious")


class OtherCommands(ProgramTest):
    def test_check_lists_what_is_missing_and_where_it_looked(self):
        (self.folder / "library").mkdir()
        self.patch("inlet", name="library/found.pd")
        self.patch("loadbang | print", "found", name="good.pd")
        self.patch("absent 1", "msg read -resize gone.wav table | soundfiler", "+~ | *~", cords=["4 0 3 0"])
        self.assertEqual(self.cordage("check", "good.pd", "--path", "library").stdout, "good.pd: ok\n")
        errors = self.cordage("check", "--path", "library", "patch.pd", "good.pd", status=1).stderr
        for expected in ("absent.*library", r"gone\.wav.*library", "loop"):
            self.assertRegex(errors, expected)

    def test_convert_goes_both_ways(self):
        expected = self.render(self.patch("osc~ 440 | dac~"))
        self.cordage("convert", "patch.pd", "a.json")
        self.cordage("convert", "a.json", "b.PD")
        self.assertEqual(json.loads((self.folder / "a.json").read_text())["boxes"][0]["text"], "osc~ 440")
        np.testing.assert_array_equal(self.render("b.PD"), expected)

    def test_objects_come_from_their_declarations(self):
        self.assertRegex(self.cordage("objects").stdout, r"\n  moses +\S")
        self.assertRegex(self.cordage("objects", "list", "split").stdout, r"(?s)\Alist split: .*Inlets.*Outlets")
        oscillator = json.loads(self.cordage("objects", "osc~", "--json").stdout)
        self.assertEqual([outlet["signal"] for outlet in oscillator["outlets"]], [True])
        self.assertIn(oscillator, json.loads(self.cordage("objects", "--json").stdout))

    def test_pd_habits(self):
        self.patch("r go | samplerate~ | print", "loadbang | delay 3600000 | msg ; pd quit")
        done = self.cordage("-nogui", "-batch", "-noprefs", "-nomidi", "-noaudio", "-stderr", "-r", 1000,
                            "-path", "a:b", "-channels", 1, "-audiobuf", 50, "-send", "go bang", "-open", "patch.pd")
        self.assertEqual(done.stderr, "print: 1000\n")
        self.assertIn("Audio outputs", self.cordage("-listdev").stdout)
        self.assertRegex(self.cordage("--version").stdout, r"\Acordage \d+\.\d+")

    def test_the_editor_gets_the_same_arguments(self):
        prefix = PROGRAM.parent.parent
        for part in (PROGRAM, *prefix.glob("lib*/**/libcordage-engine.so")):
            copy = self.folder / part.relative_to(prefix)
            copy.parent.mkdir(parents=True)
            shutil.copy(part, copy)
        (self.folder / "share/cordage").mkdir(parents=True)
        program = self.folder / "bin/cordage"
        self.assertIn("cordage-editor", self.run_tool(program, status=1).stderr)
        editor = self.folder / "bin/cordage-editor"
        editor.write_text('#!/bin/sh\nprintf "%s\\n" "$@"\n')
        editor.chmod(0o755)
        for arguments in (["a b.pd", "c.json"], ["picture", "a.pd", "-o", "a.svg"]):
            self.assertEqual(self.run_tool(program, *arguments).stdout.splitlines(), arguments)

    def test_play_runs_without_a_device_and_without_noise(self):
        self.patch("loadbang | metro 100 | print", "loadbang | msg ; pd fast-forward 59950")
        done = self.cordage("play", "patch.pd", "--duration", 60.05)
        self.assertEqual(done.stdout, "print: bang\n" * 601)
        self.assertRegex(done.stderr, r"\Ano device: .*\n\Z")

    def test_play_survives_a_driver_that_aborts(self):
        self.environment["ALSA_CONFIG_PATH"] = "/dev/null"
        self.assertEqual(self.cordage("play", self.patch("loadbang | print"), "--duration", 0).stdout, "print: bang\n")


if __name__ == "__main__":
    unittest.main()

"""Sound and MIDI files as recorders, converters and crashes leave them. Each plays or names its fault."""

import struct
import unittest

import numpy as np

from trial import TrialTest

VALUES = [0.5, -0.25, 0.125]
LOADER = "table a \n r go | s = soundfiler | print frames \n s:1 | print format \n r dump | array get a | print"
PLAYER = "r go | p = readsf~ | dac~ 1 \n p:1 | print done"


def chunk(tag, data, size=None):
    return tag + struct.pack("<I", len(data) if size is None else size) + data + bytes(len(data) % 2)


def wave(bits=16, is_float=False, rate=48000, values=VALUES, extensible=False, before=b"", after=b"", size=None,
         whole_size=None, channels=1):
    if is_float:
        data = np.array(values, f"<f{bits // 8}").tobytes()
    else:
        data = b"".join((round(value * 2 ** (bits - 1)) + (128 if bits == 8 else 0))
                        .to_bytes(bits // 8, "little", signed=bits > 8) for value in values)
    code, frame = 3 if is_float else 1, channels * bits // 8
    layout = struct.pack("<HHIIHH", 0xFFFE if extensible else code, channels, rate, rate * frame, frame, bits)
    if extensible:
        layout += struct.pack("<HHII", 22, bits, 4, code) + bytes.fromhex("00001000800000aa00389b71")
    return chunk(b"RIFF", b"WAVE" + chunk(b"fmt ", layout) + before + chunk(b"data", data, size) + after, whole_size)


def unfinished_aiff(size):
    layout = struct.pack(">HIH", 1, 0, 16) + bytes.fromhex("400ebb80000000000000")  # 48000 in 80 bits
    return (b"FORM\0\0\0\x2eAIFFCOMM\0\0\0\x12" + layout + b"SSND" + struct.pack(">III", size, 0, 0)
            + (np.array(VALUES) * 32768).astype(">i2").tobytes())


SOUND = {
    **{f"{bits} bits, float {is_float}, extensible {extensible}": wave(bits, is_float, extensible=extensible)
       for bits, is_float in ((8, False), (16, False), (24, False), (32, False), (32, True), (64, True))
       for extensible in (False, True)},
    "extra chunks": wave(before=chunk(b"JUNK", b"odd") + chunk(b"bext", bytes(602)), after=chunk(b"id3 ", bytes(40))),
    "data size too large": wave(size=1 << 30),
    "file size too small": wave(whole_size=4),
    "sizes of a stream": wave(size=0xFFFFFFFF, whole_size=0xFFFFFFFF),
    "sizes left at 0": wave(size=0, whole_size=0),
    "sizes of the header alone": wave(size=0, whole_size=36),
    "data size alone left at 0": wave(size=0),
    "unfinished AIFF": unfinished_aiff(8),
    "AIFF size left at 0": unfinished_aiff(0),
    "cut inside a frame": wave(values=[*VALUES, 0.5])[:-1],
}
FAULTY = {"empty": b"", "cut header": wave()[:30], "no channels": wave(channels=0), "no rate": wave(rate=0),
          "text": b"This is not sound. " * 9, "64-bit integers": wave(64)}


class SoundFiles(TrialTest):
    def load(self, contents):
        self.write("Take 1é.WAV", contents)
        return self.attempt(LOADER, r"go read -resize Take\ 1é.WAV a; dump bang")

    def stream(self, contents):
        self.write("a.wav", contents)
        return self.attempt(PLAYER, "go open a.wav, start")

    def test_each_form_gives_its_samples(self):
        for name, contents in SOUND.items():
            with self.subTest(name):
                self.assertEqual(self.load(contents).stdout.splitlines()[1:], ["frames: 3", "print: 0.5 -0.25 0.125"])
                self.assertEqual(self.stream(contents).stdout, "done: bang\n")
                np.testing.assert_array_equal(np.trim_zeros(self.left()), VALUES)
                sound = self.render(self.build("adc~ 1 | dac~ 1"), "--input", "a.wav", seconds=0.01)
                np.testing.assert_array_equal(np.trim_zeros(sound[:, 0]), VALUES)

    def test_a_file_with_no_frames_ends(self):
        for contents in (wave(values=[]), wave(values=[], after=chunk(b"LIST", b"INFO"))):
            self.assertIn("frames: 0\n", self.load(contents).stdout)
            self.assertEqual(self.stream(contents).stdout, "done: bang\n")
            self.assertFalse(self.left().any())

    def test_a_fault_is_named_and_the_box_still_answers(self):
        for name, contents in FAULTY.items():
            with self.subTest(name):
                done = self.load(contents)
                self.assertRegex(done.stderr, r"\[soundfiler\]: .*Take 1é\.WAV': \w")
                self.assertIn("frames: 0\n", done.stdout)
                done = self.stream(contents)
                self.assertRegex(done.stderr, r"\[readsf~\]: .*a\.wav': \w")
                self.assertEqual(done.stdout, "done: bang\n")

    def test_rates_past_16_bits_are_reported(self):
        for rate in (8000, 44100, 88200, 192000, 768000):
            self.assertRegex(self.load(wave(rate=rate)).stdout, f"format: {rate} ")
            for name in ("a.wav", "a.aiff", "a.caf", "a.snd"):
                done = self.attempt(LOADER, f"go write -rate {rate} {name} a, read {name}")
                self.assertEqual(done.stdout.count(f"format: {rate} "), 2, name)

    def test_floats_past_full_scale_keep_their_values(self):
        for bits in (32, 64):
            self.assertIn("print: 1 2 3\n", self.load(wave(bits, True, values=[1, 2, 3])).stdout)
            for name in ("a.wav", "a.aiff", "a.caf", "a.snd"):
                done = self.attempt(LOADER, f"a resize 3, 0 1 2 3; go write -bytes {bits // 8} {name} a; a const 0",
                                    f"go read {name} a; dump bang")
                self.assertIn("print: 1 2 3\n", done.stdout, name)


def midi(track, division=100, size=None, before=b""):
    data = bytes.fromhex(track)
    return (b"MThd" + struct.pack(">IHHH", 6, 1, 1, division) + before
            + b"MTrk" + struct.pack(">I", len(data) if size is None else size) + data)


# At 120 beats a minute and 100 ticks a beat, a tick is 5 ms. So it is at 25 frames a second and 8 ticks a frame.
NOTES, END = "00903c40 02903c00", "00ff2f00"
MIDI = {
    "plain": midi(NOTES + END),
    "running status": midi("00903c40 023c00" + END),
    "running status across a text": midi("00903c40 01ff010141 013c00" + END),
    "SMPTE time": midi(NOTES + END, division=0xE708),
    "no end of track": midi(NOTES),
    "length too large": midi(NOTES + END, size=1 << 30),
    "foreign chunk": midi(NOTES + END, before=b"XFIH\0\0\0\2ab"),
    "padding": midi(NOTES + END) + bytes(5),
}


class MidiFiles(TrialTest):
    def test_each_form_gives_its_notes_in_time(self):
        patch = ("r go | m = midifile a.MID \n m:1 | t = t l b | n = list append | print \n"
                 "loadbang | clock = timer | 1:n \n t:1 | 1:clock")
        for name, contents in MIDI.items():
            with self.subTest(name):
                self.write("a.MID", contents)
                self.assertEqual(self.play(patch, 0.02, ["go bang"]).printed, ["print: 60 64 1 0", "print: 60 0 1 10"])

    def test_a_file_that_is_cut_anywhere_plays_or_names_its_fault(self):
        whole = MIDI["plain"]
        for length in range(len(whole)):
            with self.subTest(length):
                self.write("a.mid", whole[:length])
                done = self.attempt("r go | m = midifile a.mid \n m:2 | route end | print", "go bang", seconds=0.02)
                self.assertRegex(done.stderr or done.stdout, r"a\.mid: byte \d+: \w|\Aprint: bang")


if __name__ == "__main__":
    unittest.main()

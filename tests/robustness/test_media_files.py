"""Sound and MIDI files as recorders, converters and crashes leave them. Each plays or names its fault."""

import struct
import unittest

import numpy as np

from trial import TrialTest, read_wave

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


def caf(size):
    layout = struct.pack(">d4sIIIII", 48000, b"lpcm", 0, 2, 1, 1, 16)
    return (b"caff\0\1\0\0desc" + struct.pack(">q", len(layout)) + layout + b"data" + struct.pack(">qI", size, 0)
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
    "CAF cut short": caf(1 << 20),
    "CAF of unknown length": caf(-1),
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

    def test_a_rate_that_differs_is_named_once(self):
        self.write("a.wav", wave(rate=44100))
        done = self.attempt(PLAYER, "go open a.wav, start", "5 go open a.wav, start")
        self.assertRegex(done.stderr,
                         r"\Awarning: .*'a.wav' was made at 44100 Hz .* 48000 Hz.* 1.47 semitones sharp.*\n\Z")
        self.assertEqual(self.stream(wave()).stderr, "")


class FlacFiles(TrialTest):
    LENGTH, BLOCK = 20000, 4096

    def setUp(self):
        super().setUp()
        self.values = np.random.default_rng(1).integers(-30000, 30000, self.LENGTH) / 32768
        self.write("whole.wav", wave(values=self.values))
        self.run_tool("sox", "whole.wav", "whole.flac")
        self.whole = (self.folder / "whole.flac").read_bytes()
        self.assertEqual(struct.unpack_from(">H", self.whole, 10), (self.BLOCK,))

    def assert_gives(self, contents, frames):
        self.write("a.flac", contents)
        for skip in (0, 5000):
            done = self.attempt(LOADER, f"go read -skip {skip} a.flac, read -skip {skip} -resize a.flac a",
                                "go write -bytes 4 copy.wav a")
            self.assertEqual((done.stdout.count(f"frames: {frames - skip}\n"), done.stderr), (3, ""))
            np.testing.assert_array_equal(read_wave(self.folder / "copy.wav")[1][:, 0], self.values[skip:frames])
        done = self.attempt(PLAYER, "go open a.flac, start", seconds=0.5)
        self.assertEqual((done.stdout, done.stderr), ("done: bang\n", ""))
        np.testing.assert_array_equal(np.trim_zeros(self.left(), "b"), self.values[:frames])
        sound = self.render(self.build("adc~ 1 | dac~ 1"), "--input", "a.flac", seconds=0.5)
        np.testing.assert_array_equal(np.trim_zeros(sound[:, 0], "b"), self.values[:frames])
        self.assertEqual(self.attempt("sound~ a.flac").stderr, "")

    def test_of_unknown_length(self):
        self.assert_gives(self.whole[:22] + bytes(4) + self.whole[26:], self.LENGTH)

    def test_cut_short(self):
        # Noise takes two bytes a sample, so this ends in the middle of the third block.
        cut = self.whole[:5 * self.BLOCK]
        self.assert_gives(cut, 2 * self.BLOCK)
        self.assert_gives(cut[:22] + bytes(4) + cut[26:], 2 * self.BLOCK)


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
    "length left at 0": midi(NOTES + END, size=0),
    "empty tempo": midi("00ff5100" + NOTES + END),
    "MacBinary": bytes(128) + midi(NOTES + END),
}
NOTE_LOG = ("r go | m = midifile a.MID \n m:1 | t = t l b | n = list append | print \n"
            "loadbang | clock = timer | 1:n \n t:1 | 1:clock")


def two_tracks(first, counted=2, between=b"", size=None):
    """The second has the notes of NOTES."""
    data = midi(first, size=size) + between + midi(NOTES + END)[14:]
    return data[:11] + bytes([counted]) + data[12:]


# The first track plays 62 from 5 ms to 15.
OTHER = "01903e40 02903e00"
DAMAGED_MIDI = {
    "the header counts 3 tracks, but the file has 2": two_tracks(OTHER + END, counted=3),
    "the header counts 1 tracks, but the file has 2": two_tracks(OTHER + END, counted=1),
    "skipped 1 byte before a track": two_tracks(OTHER + END, between=b"\0"),
    "skipped 3 bytes before a track": two_tracks(OTHER + END, between=b"   "),
    "byte 28: the data is cut short, so track 1 ends there": two_tracks(OTHER[:-2]),
    "byte 27: the data is cut short, so track 1 ends there": two_tracks(OTHER[:-6], size=12),
    "cut short by another, so track 1 ends there": two_tracks("01903e40 02903e90" + END),
}


class MidiFiles(TrialTest):
    def test_each_form_gives_its_notes_in_time(self):
        for name, contents in MIDI.items():
            with self.subTest(name):
                self.write("a.MID", contents)
                self.assertEqual(self.play(NOTE_LOG, 0.02, ["go bang"]).printed,
                                 ["print: 60 64 1 0", "print: 60 0 1 10"])

    def test_a_damaged_file_plays_what_is_whole_and_warns(self):
        for warning, contents in DAMAGED_MIDI.items():
            with self.subTest(warning):
                self.write("a.MID", contents)
                done = self.attempt(NOTE_LOG, "go bang", seconds=0.02)
                self.assertEqual(done.stdout.splitlines(),
                                 ["print: 60 64 1 0", "print: 62 64 1 5", "print: 60 0 1 10", "print: 62 0 1 15"])
                self.assertRegex(done.stderr, rf"\Awarning: .*a\.MID: .*{warning}\n\Z")
                done = self.cordage("render", self.build("notein | print"), "-o", "out.wav", "--duration", 0.02,
                                    "--midi", "a.MID")
                self.assertEqual(done.stdout.split()[1::2], ["60", "62", "60", "62"])
                self.assertIn(warning, done.stderr)

    def test_a_file_that_is_cut_anywhere_plays_or_names_its_fault(self):
        whole = MIDI["plain"]
        for length in range(len(whole)):
            with self.subTest(length):
                self.write("a.mid", whole[:length])
                done = self.attempt("r go | m = midifile a.mid \n m:2 | route end | print", "go bang", seconds=0.02)
                self.assertRegex(done.stderr or done.stdout, r"a\.mid: byte \d+: \w|\Aprint: bang")


if __name__ == "__main__":
    unittest.main()

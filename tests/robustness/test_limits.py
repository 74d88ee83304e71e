"""Each limit of docs/reliability.md, just past its value, within 2 GB and 10 seconds."""

import json
import socket
import unittest

from trial import TrialTest, is_sanitized

CANVAS = "#N canvas 0 0 400 300 10;\n"
HEAD = '{"format": "cordage-patch", "version": 1, '


def nested_pd(depth):
    return CANVAS + "#N canvas 0 0 9 9 s 0;\n" * depth + "#X restore 0 0 pd s;\n" * depth


def nested_json(depth):
    return HEAD + '"boxes": [{"id": "a", "type": "subpatch", "text": "pd s", "patch": {' * depth + "}}]" * depth + "}"


class Limits(TrialTest):
    def refusal(self, file):
        return self.cordage("check", file, status=1).stderr

    def assert_edge(self, text, most, cause):
        """`text` gives a patch for a number. The greatest passes, and the next is refused while the rest plays."""
        self.assertEqual(self.attempt(text(most), seconds=0.002).stderr, "")
        self.assert_refused(text(most + 1), cause)

    def assert_refused(self, text, cause, *send):
        problems = self.attempt("sig~ 0.5 | dac~ 1 \n" + text, *send).stderr
        self.assertRegex(problems, rf"error: .*\.json: box .*\]: .*{cause}")
        self.assertLess(problems.count("\n"), 100)
        self.assertEqual(self.left()[-1], 0.5)

    def sparse(self, name, size):
        with self.write(name, "").open("wb") as file:
            file.truncate(size)
        return name

    def test_file_size(self):
        for name in ("big.pd", "big.json"):
            self.assertRegex(self.refusal(self.sparse(name, (512 << 20) + 1)), f"{name}: .*512 MB")
        self.assert_refused("r go | text define", "512 MB", "go read big.pd")
        self.assert_refused("r go | qlist", "512 MB", "go read big.pd")
        self.assert_refused(f"csv {self.sparse('big.csv', (32 << 20) + 1)}", "32 MB")
        self.assert_refused(f"midifile {self.sparse('big.mid', (64 << 20) + 1)}", "64 MB")
        self.write("big.ifl", "y = 0;".ljust(200_001))
        self.assert_refused("ifl~ big.ifl", "200,?000")

    @unittest.skipIf(is_sanitized(), "a sanitizer has no cap on memory")
    def test_messages_go_on_after_memory_has_run_out(self):
        # As a list, the table is 16 bytes a point, which with its own 4 is past the cap. The loop then halts all sends.
        patch = self.build("""table big 110000000
                              r get | t b | get = array get big
                              loadbang | t b | get
                              loadbang | delay 5 | get
                              r loop | count = f | + 1 | count
                              r later | print alive""")
        sends = ["--send", "10 get bang", "--send", "20 loop bang", "--send", "200 later 2"]
        for command in (["render", "-o", "out.wav"], ["play", "--no-audio"]):
            done = self.cordage(*command, patch, "--duration", 1, *sends)
            self.assertIn("alive: 2", done.stdout)
            self.assertRegex(done.stderr, r"patch\.json: box .*not enough memory")
            self.assertNotIn("bad_alloc", done.stderr)

    def test_nesting_in_a_file(self):
        for name, text in (("deep.pd", nested_pd), ("deep.json", nested_json)):
            self.cordage("check", self.write(name, text(256)))
            for depth in (257, 100_000):
                self.assertRegex(self.refusal(self.write(name, text(depth))), rf"{name}:\d+: .*more than 256 deep")

    def test_nesting_of_abstractions(self):
        for level in range(1, 258):
            self.build(f"a{level - 1}" if level > 1 else "f", f"a{level}.json")
        self.assert_edge(lambda depth: f"a{depth}", 256, "256 deep")
        self.build("other", "one.json")
        self.build("clone one 2", "other.json")
        self.assert_refused("one", "contain itself")

    def test_boxes_in_a_file(self):
        self.write("many.pd", CANVAS + "#X obj 0 0 f;\n" * 1_000_001)
        self.assertRegex(self.refusal("many.pd"), r"many\.pd:1000002: .*1000000 boxes")
        self.write("many.json", HEAD + '"boxes": ' + json.dumps([{"id": str(n)} for n in range(1_000_001)]) + "}")
        self.assertRegex(self.refusal("many.json"), r"many\.json:1: .*1000000 boxes")

    def test_boxes_of_abstractions_that_multiply(self):
        for level in range(40):
            self.build(f"a{level - 1} \n a{level - 1}" if level else "f", f"a{level}.json")
        self.assert_refused("a39", "1000000 boxes")

    def test_copies(self):
        self.build("f", "voice.json")
        self.assert_edge(lambda count: f"clone voice {count}", 100_000, "1 to 100000")

    def test_copies_of_copies(self):
        self.build("\n".join(["f"] * 9), "voice.json")  # ten boxes, with its canvas
        self.build("clone voice 100", "choir.json")
        self.build("clone choir 900", "crowd.json")
        for text in ("clone voice 100000", "clone choir 1000", "clone crowd 100000"):
            self.assert_refused(text, "1000000 boxes")

    def test_a_clone_that_cannot_grow_stays_as_it_was(self):
        self.build("inlet | f $1 | outlet \n" + "f \n" * 10, "voice.json")
        done = self.attempt("r go | clone voice 2 | print", "go resize 100000, all bang")
        self.assertIn("1000000 boxes", done.stderr)
        self.assertEqual(done.stdout, "print: 0 0\nprint: 1 1\n")

    def test_array_length(self):
        too_long = (1 << 30) + 1
        for text in (f"table a {too_long}", f"array define a {too_long}"):
            self.assert_refused(text, "1073741824 points")
        self.assert_refused("table a", "1073741824 points", f"a resize {too_long}")
        self.write("graph.pd", f"{CANVAS}#N canvas 0 0 9 9 g 0;\n#X array a {too_long} float 0;\n#X restore 0 0 graph;")
        self.assertIn("1073741824 points", self.refusal("graph.pd"))

    def test_a_small_file_cannot_claim_memory_by_leaving_gaps(self):
        self.write("gaps.pd", CANVAS + "#X obj 0 0 array define -k a 1;\n#A 1000000 1;\n" * 1000)
        self.assertIn("gaps.pd:5: skipped", self.cordage("convert", "gaps.pd", "out.json").stderr)

    def test_delay_length(self):
        for channels in (1, 2):
            milliseconds = (1 << 28) / channels / 48 + 1
            self.assert_refused(f"noise~ | delwrite~ d {milliseconds} {channels} \n delread~ d 1 | dac~ 2",
                                "268435456 samples")

    def test_block_size(self):
        def blocked(size):
            self.build(f"block~ {size} \n inlet~ | lop~ 100 | outlet~", "inner.json")
            return "noise~ | inner | dac~ 2"
        self.assert_edge(blocked, 1 << 20, "1048576 samples")

    def test_formula_depth(self):
        for box, port in (("expr", "$f1"), ("expr~", "$v1"), ("fexpr~", "$x1")):
            for opening, closing in (("(", ")"), ("sin(", ")"), ("!", "")):
                with self.subTest(box + opening):
                    self.assert_edge(lambda depth: f"{box} {opening * depth}{port}{closing * depth}", 200, "200 deep")
        self.write("deep.ifl", f"y = {'(' * 201}y{')' * 201};")
        self.assert_refused("ifl~ deep.ifl", "200 deep")

    def test_network_message_size(self):
        with socket.create_server(("127.0.0.1", 0)) as server:
            server.settimeout(120)
            patch = self.build("r go | n = netsend \n n:1 | list length | print")
            process = self.start("play", patch, "--no-audio", "--no-midi", "--duration", 120,
                                 "--send", f"go connect 127.0.0.1 {server.getsockname()[1]}")
            with server.accept()[0] as peer:
                peer.sendall(b"1 " * 32768 + b";")
                self.assertEqual(process.stdout.readline(), "print: 32768\n")
                peer.sendall(b"1 " * 32768 + b"1")
                problem = next(line for line in process.stderr if line.startswith("error"))
                self.assertRegex(problem, r"\[netsend\].*65536 bytes")


class SlowLoading(TrialTest):
    def test_the_duration_of_play_begins_after_it(self):
        patch = self.patch("loadbang | msg ; a sinesum 262144" + " 0.1" * 40, "table a", "r go | print",
                           *["osc~ | dac~"] * 10000)
        done = self.cordage("play", patch, "--no-audio", "--no-midi", "--jit", "off", "--duration", 0.004,
                            "--send", "2 go 1", "--send", "8 go 2")
        self.assertEqual(done.stdout, "print: 1\n")


if __name__ == "__main__":
    unittest.main()

"""A patch that would never come back is stopped, its box is named, and the rest plays on."""

import subprocess
import unittest

from trial import TrialTest

BYSTANDER = "\n sig~ 0.5 | dac~ 1 \n r later | print alive"


def ladder(rung, length=60):
    """Each rung doubles what it gets, and the whole is far less than 1,000 deep."""
    return "r go | s r0\n" + "\n".join(rung.format(n=n, next=n + 1) for n in range(length)) + f"\n r r{length}"


# A patch that runs away at a bang to `go`, and the box that is to be named.
SHAPES = {
    "until": ("r go | until", "until"),
    "until with a heavy body": ("table big 2000000 \n r go | until | array sum big", "until"),
    "until within until": ("r go | msg 1e9 | until | msg 100 | inner = until | f", r"#2 \[until"),
    "endless until within until": ("r go | msg 3 | until | inner = until | f", r"inner \[until"),
    "until that fills memory": ("text define t \n r go | until | msg 1 2 3 | text set t 1e9", "until"),
    "until that makes boxes": ("namecanvas here \n r go | until | msg ; here obj 0 0 f", "until"),
    "cord loop": ("r go | a = f | + 1 | a", "f|\\+ 1"),
    "cord loop that forks": ("r go | a = t b b | a \n a:1 | a", "t b b"),
    "name loop": ("r go | s go", "[rs] go"),
    "recursion that forks": ("r go | msg 60 | a = moses 1 \n a:1 | - 1 | b = t f f | a \n b:1 | a", "moses|- 1|t f f"),
    "ladder of outlets": ("r go | b0 = t b b\n" + "\n".join(
        f"b{n} | b{n + 1} = t b b \n b{n}:1 | b{n + 1}" for n in range(60)), "t b b"),
    "ladder of commas": ("r go" + " | msg 1, 2" * 60, "1, 2"),
    "wide and shallow ladder": ("r go" + f" | msg {'1, ' * 200}2" * 8, "1, 1"),
    "ladder of names": (ladder("r r{n} | s r{next} \n r r{n} | s r{next}"), r"[rs] r\d"),
    "clock loop": ("r go | d = delay 0 | d", "delay 0"),
    "clock loop that barely moves": ("r go | d = delay 1e-12 | d", "delay"),
    "clocks that restart each other": ("r go | a = delay 0 | b = delay 0 | a \n a | a \n b | b", "delay 0"),
    "pipe that forks": ("r go | f | p = pipe 0 | t = t f f | p \n t:1 | p", "pipe 0|t f f"),
    "clock loop round an until": ("r go | d = delay 0 | t = t b b | until \n t:1 | d", "until"),
    "qlist that restarts itself": ("r go | msg set go bang, bang | qlist", "qlist|set go|r go"),
    "text sequence that rewinds": ("r go | t = t b b | msg line 0, bang | s = text sequence x | msg line 0 | s \n"
                                   "t:1 | msg set 1 \\; 2 | text define x", "text sequence|line 0"),
    "print flood": ("r go | until | print flood", "until"),
    "stdout flood": ("r go | until | stdout -nf", "until"),
    "error flood": ("r go | until | t = t b b | tabread none \n t:1 | msg wrong | sin", "until"),
}


def stop_report(box):
    return rf"error: .*patch\.json: box .*({box}).*: .*(was stopped|were dropped)"


class Runaways(TrialTest):
    def test_every_shape_ends_in_render(self):
        for name, (text, box) in SHAPES.items():
            with self.subTest(name):
                done = self.attempt(text + BYSTANDER, "pd loop-limit 0.05", "1 go bang", "5 later 1")
                self.assertRegex(done.stderr, stop_report(box))
                self.assertTrue(done.stdout.endswith("alive: 1\n"))
                self.assertEqual(self.left()[-1], 0.5)

    def test_every_shape_ends_in_play(self):
        for name, (text, box) in SHAPES.items():
            with self.subTest(name):
                done = self.live(text + "\n r later | msg ; pd quit 7", "pd loop-limit 0.05; go bang", "5 later 1")
                self.assertRegex(done.stderr, stop_report(box))

    def live(self, text, *send):
        return self.cordage("play", self.build(text), "--no-audio", "--no-midi", "--jit", "off",
                            *(word for message in send for word in ("--send", message)),
                            status=7, stdout=subprocess.DEVNULL)

    def test_the_report_gets_through_a_terminal_that_is_behind(self):
        process = self.start("play", self.build("r go | until | print flood"), "--no-audio", "--no-midi",
                             "--duration", 0.01, "--send", "go bang")
        problems = process.communicate(timeout=400)[1]
        self.assertRegex(problems, stop_report("until"))

    def test_the_usual_limit_holds_from_loadbang_on(self):
        done = self.attempt("loadbang" + " | msg 1, 2" * 60 + "\n loadbang | print next")
        self.assertRegex(done.stderr, stop_report("1, 2"))
        self.assertEqual(done.stdout, "next: bang\n")

    def test_a_loop_that_is_restarted_for_ever_gets_less_and_less_time(self):
        # A whole limit for each of the 750 blocks would be far past the cap.
        done = self.attempt("bang~ | until | f" + BYSTANDER, "pd loop-limit 0.2", "990 later 1", seconds=1)
        self.assertRegex(done.stderr, stop_report("until"))
        self.assertEqual(done.stdout, "alive: 1\n")

    def test_a_patch_that_opens_itself_ends(self):
        done = self.attempt(f"loadbang | msg ; pd open patch.json {self.folder}; pd open patch.json {self.folder}")
        self.assertRegex(done.stderr, stop_report("."))

    def test_a_long_loop_that_ends_is_left_alone(self):
        counter = "r go | until | n = f | + 1 | 1:n"
        self.assertEqual(self.attempt(counter, "go 1000000").stderr, "")
        self.assertIn("loop-limit", self.attempt(counter, "pd loop-limit 0.05; go 1000000").stderr)
        self.assertEqual(self.attempt("r go | until", "pd loop-limit 0; go 51000000").stderr, "")

    def test_the_depth_is_pds(self):
        # Each round takes two sends, and so do coming in and going out.
        recursion = "r go | a = moses 1 | print done \n a:1 | - 1 | a"
        self.assertEqual(self.attempt(recursion, "go 498").stdout, "done: 0\n")
        self.assertIn("1000 sends deep", self.attempt(recursion, "go 499").stderr)


if __name__ == "__main__":
    unittest.main()

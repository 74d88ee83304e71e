"""Patches and other texts mean the same however an editor, a system or a locale has spelled them."""

import json
import os
import unittest

from trial import TrialTest

SPELLINGS = {
    "plain": lambda text: text.encode(),
    "mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: ("\ufeff" + text.replace("\n", "\r\n")).encode("utf-16-le"),
    "UTF-16 big": lambda text: ("\ufeff" + text).encode("utf-16-be"),
    "UTF-16 with no mark": lambda text: text.encode("utf-16-le"),
    "UTF-32": lambda text: text.encode("utf-32"),
    "Latin-1": lambda text: text.encode("latin-1"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "no final newline": lambda text: text.rstrip("\n").encode(),
    "DOS end of file": lambda text: text.encode() + b"\x1a",
}
PD = ("#N canvas 0 0 400 300 10;\n#X obj 0 0 loadbang;\n#X msg 0 0 1.5\nGröße;\n#X obj 0 0 print;\n"
      "#X connect 0 0 1 0;\n#X connect 1 0 2 0;\n")
JSON = json.dumps({"format": "cordage-patch", "version": 1,
                   "boxes": [{"id": "a", "text": "loadbang"}, {"id": "b", "type": "message", "text": "1.5 Größe"},
                             {"id": "c", "text": "print"}],
                   "cords": [{"from": ["a", 0], "to": ["b", 0]}, {"from": ["b", 0], "to": ["c", 0]}]},
                  indent=1, ensure_ascii=False) + "\n"
HEARD = ["print: 1.5 Größe"]
DUMP = "r go | text define t \n r dump | msg line 0, bang | text sequence t | print"


class TextFiles(TrialTest):
    def in_each_spelling(self, name, text, patch, send, expected):
        for spelling, spell in SPELLINGS.items():
            with self.subTest(name=name, spelling=spelling):
                path = self.write(name, spell(text))
                self.assertEqual(self.play(patch or path, 0.01, send).printed, expected)

    def test_patches(self):
        self.in_each_spelling("a.pd", PD, None, [], HEARD)
        self.in_each_spelling("a.json", JSON, None, [], HEARD)

    def test_texts(self):
        expected = [*HEARD, "print: 2 3"]
        self.in_each_spelling("t.txt", "1.5 Größe;\n2 3;\n", DUMP, ["go read t.txt; dump bang"], expected)
        self.in_each_spelling("t.txt", "1.5 Größe\n2 3\n", DUMP, ["go read -c t.txt; dump bang"], expected)
        self.in_each_spelling("t.txt", "1.5 Größe\n2 3\n", "r go | textfile | print",
                              ["go read t.txt cr, rewind, bang, bang, bang"], expected)

    def test_scores(self):
        patch = "r go | qlist \n r é | print"
        expected = [*HEARD, "print: 2"]
        self.in_each_spelling("q.txt", "1 é 1.5 Größe;\n1 é 2;\n", patch, ["go read q.txt, bang"], expected)
        self.in_each_spelling("q.txt", "1 é 1.5 Größe\n1 é 2\n", patch, ["go read q.txt cr, bang"], expected)
        self.in_each_spelling("l.txt", "axiom é\n# rules\nrule é -> a b\n", "r go | l = lsystem l.txt \n l:1 | print",
                              ["go dump"], ["print: string a b"])

    def test_tables_keep_their_first_value(self):
        patch = "r go | soundfiler \n table a 3 \n r dump | array get a | print"
        for read in ("a read a.txt", "go read -ascii a.txt a"):
            self.in_each_spelling("a.txt", "1.5\n2\n-3\n", patch, [read, "dump bang"], ["print: 1.5 2 -3"])

    def test_programs(self):
        self.in_each_spelling("p.ifl", "#define G \\\n 0.5\n// Größe\ny = G;\ntap 1 1\n",
                              "ifl~ p.ifl | s = snapshot~ | print \n r go | s", ["5 go bang"], ["print: 0.5"])

    def test_what_windows_adds_to_latin_1(self):
        self.write("t.txt", "“5€”;".encode("cp1252"))
        self.assertEqual(self.play(DUMP, 0.01, ["go read t.txt; dump bang"]).printed, ["print: symbol “5€”"])

    def test_names_in_any_locale(self):
        locales = [{"LC_ALL": "C"}, {"LC_ALL": "C.UTF-8"}, {"LC_ALL": "no_SUCH.locale"}]
        # Only a locale that is installed changes the decimal mark.
        if os.path.exists("/usr/share/i18n/locales/de_DE"):
            self.run_tool("localedef", "-i", "de_DE", "-f", "ISO-8859-1", self.folder / "de_DE")
            locales.append({"LC_ALL": "de_DE", "LOCPATH": str(self.folder)})
        for locale in locales:
            self.environment |= locale
            for extension, text in ((".pd", PD), (".PD", PD), (".json", JSON), (".JSON", JSON)):
                with self.subTest(locale=locale, extension=extension):
                    path = self.write(f"mes pièces/Été 1{extension}", text)
                    self.assertEqual(self.play(path, 0.01).printed, HEARD)
                    self.assertEqual(self.play(r"mes\ pièces/Été\ 1", 0.01).printed, HEARD)
                    path.unlink()
            self.write("mes pièces/É.TXT", "1.5 Größe;")
            self.assertEqual(self.play(DUMP, 0.01, [r"go read mes\ pièces/É.TXT; dump bang"]).printed, HEARD)

    def test_a_cut_patch_opens_as_far_as_it_goes(self):
        whole = PD + "#N canvas 0 0 9 9 s 0;\n#X obj 0 0 f 1;\n#X restore 0 0 pd s;\n"
        for length in range(len(PD) + 2, len(whole) - 1, 3):
            with self.subTest(whole[len(PD):length]):
                self.write("cut.pd", whole[:length])
                done = self.cordage("render", "cut.pd", "-o", "out.wav", "--duration", 0.01)
                self.assertEqual(done.stdout.splitlines(), HEARD)
                self.assertRegex(done.stderr, r"warning: cut\.pd:\d+: the file ends")

    def test_a_file_that_is_no_patch_fails_cleanly(self):
        strangers = {"empty": b"", "prose": b"Dear all; hello", "binary": bytes(range(256)) * 9, "list": b"[1, 2]",
                     "sound": b"RIFF\x24\0\0\0WAVEfmt ", "Max": b'{"patcher": {}}', "page": b"<!DOCTYPE html>"}
        for name in ("no.pd", "no.json"):
            for kind, contents in strangers.items():
                with self.subTest(name=name, kind=kind):
                    path = self.write(name, contents)
                    self.assertRegex(self.cordage("check", name, status=1).stderr, rf"\Aerror: {name}:\d+: .*\n\Z")
                    done = self.attempt("no \n clone no 2 \n r go | print", f"pd open {name} {self.folder}; go 1")
                    self.assertEqual((done.stderr.count(name), done.stdout), (3, "print: 1\n"))
            path.unlink()
            path.mkdir()
            self.assertIn(name, self.cordage("check", name, status=1).stderr)


if __name__ == "__main__":
    unittest.main()

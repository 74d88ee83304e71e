"""A collected patch sounds the same when everything that it was made from has gone."""

import shutil
import unittest

import numpy as np

from program import ProgramTest


class Collect(ProgramTest):
    def setUp(self):
        super().setUp()
        for name in ("work/parts", "library", "sounds"):
            (self.folder / name).mkdir(parents=True)

    def test_it_takes_abstractions_and_sounds_from_everywhere(self):
        for name, level in (("sounds/far.wav", 0.5), ("library/near.wav", 0.125), ("work/hit2.wav", 0.0625)):
            self.cordage("render", self.patch(f"sig~ {level} | dac~"), "-o", name, "--duration", 1)
        self.patch("loadbang | msg open near.wav, start | readsf~ | outlet~", name="library/inner.pd")
        self.patch("inner | outlet~", name="work/parts/voice.pd")
        self.patch("sig~ 1 | dac~", name="work/unused.pd")
        main = self.patch("parts/voice | dac~ 1", "output~",
                          f"loadbang | msg open {self.folder}/sounds/far.wav, start | readsf~ | dac~ 2",
                          "loadbang | msg 2 | msg open hit\\$1.wav, start | readsf~ | dac~ 1", name="work/main.pd")
        before = self.render(main, "--path", "library", "--strict")
        np.testing.assert_array_equal(before[-1], [0.1875, 0.5])

        self.cordage("collect", main, "-o", "bundle", "--path", "library")
        for name in ("work", "library", "sounds"):
            shutil.rmtree(self.folder / name)
        np.testing.assert_array_equal(self.render("bundle/main.pd", "--strict"), before)
        self.assertEqual({file.name for file in (self.folder / "bundle").rglob("*.*")},
                         {"main.pd", "voice.pd", "inner.pd", "near.wav", "far.wav", "hit2.wav"})

    def test_it_writes_over_nothing(self):
        done = self.cordage("collect", self.patch("osc~"), "-o", "work", status=1)
        self.assertIn("new or empty folder", done.stderr)

    def test_it_names_what_is_missing(self):
        self.assertIn("'lost-part'", self.cordage("collect", self.patch("lost-part"), "-o", "bundle").stderr)


if __name__ == "__main__":
    unittest.main()

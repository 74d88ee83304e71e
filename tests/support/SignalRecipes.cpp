#include "tests/support/SignalRecipes.h"

namespace cordage::test {

std::span<const SignalRecipe> signalRecipes() {
    // clang-format off
    static const std::vector<SignalRecipe> recipes{
        // Structure. SignalBench gives `pd` an inlet~ and an outlet~, and puts the ports and block~ in a subpatch.
        {"pd"}, {"inlet~"}, {"outlet~"}, {"block~ 128 2 2", {}, {"lop~ 900"}},
        {"switch~ 32", {"1", "0", "bang"}, {"lop~ 900"}}, {"clone voice 3"}, {"clone -d voice 3"},
        // Displays and meters.
        {"scope~"}, {"spectrum~ 256"}, {"meter~"}, {"snapshot~", {"bang"}}, {"vsnapshot~", {"bang"}}, {"print~", {"2"}},
        {"bang~"}, {"samplerate~", {"bang"}}, {"env~ 256"}, {"threshold~ 27 0 26 0"},
        {"sigmund~ -npts 256 pitch env peaks tracks"}, {"fiddle~ 256", {"bang"}}, {"bonk~ -nsigs 2 -spew 1"},
        // Formulas, both compiled and interpreted.
        {"expr~ $v1 * $v2 + 1"}, {"expr~ wave[$v1 * 50 + 50] + random(0, 9)"}, {"fexpr~ $x1 + 0.5 * $y1[-1]"},
        {"fexpr~ $x1[-abs($x2) * 9] + sum(\"wave\")"}, {"ifl~ filter.ifl"},
        // Files and other engines.
        {"readsf~ 2", {}, {}, {"open sound.wav", "start"}}, {"readsf~ -m 2", {}, {}, {"open short.wav", "start"}},
        {"writesf~ 2", {}, {}, {"open take.wav", "start"}}, {"writesf~ -m 3", {}, {}, {"open take.wav", "start"}},
        {"sound~ sound.wav", {"bang"}}, {"sound~ -loop short.wav", {"cutoff 900"}, {}, {"bang"}},
        {"pd~ -fifo 2", {}, {}, {R"(pd~ start -send pd\ dsp\ 1 through.pd)"}},
        // Filters.
        {"lop~"}, {"hip~ 300"}, {"slop~"}, {"bp~ 500 2"}, {"vcf~ 2"}, {"biquad~ 0.5 -0.2 1 0.3 0.1"}, {"rpole~"},
        {"rzero~"}, {"rzero_rev~"}, {"cpole~"}, {"czero~"}, {"czero_rev~"}, {"bob~"}, {"hilbert~"}, {"complex-mod~"},
        {"butterworth~ bandpass 4 300 900"}, {"chebyshev~ bandstop 4 300 900"},
        {"polezero~", {"poles 0.5 0.5", "zeros -1 0"}}, {"rev1~", {}, {}, {"0 90"}},
        {"rev2~ 100 90 3000 20"}, {"rev3~ 100 90 3000 20"},
        // Sources.
        {"osc~"}, {"phasor~"}, {"cos~"}, {"noise~"}, {"pink~ 2"}, {"saw~"}, {"square~"}, {"tri~"}, {"lfo~"},
        {"sinebank~", {"frequencies 1 2 3", "amplitudes 0.3 0.2 0.1"}}, {"wavetable~ -frame 64 wave"},
        {"tabcycle~ fourpoint wave"},
        {"sig~ 1 2"}, {"line~", {"1 5", "-1 3"}}, {"vline~", {"1 2 0", "0 2 3"}}, {"adsr~ 1 2 0.5 2"}, {"loop~"},
        // Arithmetic and transforms.
        {"+~"}, {"-~"}, {"*~"}, {"*~ 2"}, {"/~"}, {"max~"}, {"min~"}, {"pow~"}, {"log~"}, {"clip~ -0.5 0.5"}, {"abs~"},
        {"wrap~"}, {"sqrt~"}, {"rsqrt~"}, {"exp~"}, {"mtof~"}, {"ftom~"}, {"dbtorms~"}, {"dbtopow~"}, {"rmstodb~"},
        {"powtodb~"}, {"samphold~"}, {"fft~"}, {"ifft~"}, {"rfft~"}, {"rifft~"}, {"framp~"}, {"lrshift~ 1"},
        // Delay lines and arrays.
        {"delwrite~ line 20 2", {}, {"delread~ line 3"}}, {"delread~ line 3", {}, {"delwrite~ line 20"}},
        {"delread4~ line", {}, {"delwrite~ line 20"}}, {"tabwrite~ spare", {"bang"}, {"tabreceive~ spare"}},
        {"tabsend~ spare wave", {}, {"tabreceive~ spare wave"}}, {"tabplay~ wave", {"0 100"}}, {"tabreceive~ wave"},
        {"tabread~ wave"}, {"tabread4~ wave"}, {"tabosc4~ wave"},
        // Channels and buses.
        {"adc~"}, {"adc~ -m 2"}, {"dac~"}, {"snake~ in"}, {"snake~ out"}, {"snake~ stereo"},
        {"send~ bus 2", {}, {"receive~ bus"}}, {"receive~ bus", {}, {"send~ bus"}},
        {"throw~ bus", {}, {"catch~ bus 2"}}, {"catch~ bus", {}, {"throw~ bus"}}, {"pan~"}, {"xfade~"}, {"mix~"},
        {"spatial~", {"source 1 1 0 20"}}, {"spatial~ -binaural", {"source 1 1 0 20", "facing 30"}},
    };
    // clang-format on
    return recipes;
}

} // namespace cordage::test

#include "tests/support/PatchText.h"

#include "core/engine/canvas/Canvas.h"
#include "core/patch/PatchFile.h"

#include <fmt/format.h>

namespace cordage::test {

int PatchText::addRecord(const std::string& record, std::initializer_list<int> sources) {
    boxes_ += record;
    int inlet = 0;
    for (const int source : sources) {
        if (source >= 0)
            connect(source, 0, count_, inlet);
        ++inlet;
    }
    return count_++;
}

int PatchText::box(std::string_view text, std::initializer_list<int> sources) {
    std::string escaped;
    for (const char c : text)
        escaped += c == '$' || c == ',' || c == ';' ? std::string{'\\', c} : std::string{c};
    // Each box stands further right, so ports are in the order they were added.
    return addRecord(fmt::format("#X obj {} 0 {};\n", 10 * count_, escaped), sources);
}

int PatchText::subpatch(const PatchText& inside, std::initializer_list<int> sources) {
    return addRecord("#N canvas 0 0 400 300 inner 0;\n" + inside.boxes_ + inside.cords_ + "#X restore 0 0 pd inner;\n",
                     sources);
}

void PatchText::connect(int from, int outlet, int to, int inlet) {
    cords_ += fmt::format("#X connect {} {} {} {};\n", from, outlet, to, inlet);
}

std::string PatchText::text() const {
    return "#N canvas 0 0 400 300 12;\n" + boxes_ + cords_;
}

Canvas& PatchText::openIn(Rig& rig) const {
    Canvas& canvas = rig.engine().open(parsePatch(text(), PatchFormat::Pd, "test").patch,
                                       rig.canvas().scope().folder() + "/test.pd");
    canvas.loadbang();
    return canvas;
}

} // namespace cordage::test

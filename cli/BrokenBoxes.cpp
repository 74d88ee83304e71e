#include "cli/BrokenBoxes.h"

#include "core/engine/Engine.h"
#include "core/engine/canvas/Canvas.h"
#include "core/engine/object/Object.h"

#include <algorithm>
#include <fmt/format.h>

namespace cordage::cli {

void BrokenBoxes::addFrom(const Engine& engine) {
    for (const auto& patch : engine.patches())
        addFrom(*patch);
}

void BrokenBoxes::addFrom(const Canvas& canvas) {
    for (const auto& object : canvas.objects()) {
        if (!faultOf(*object).empty())
            texts_.insert(object->box().text.empty() ? object->box().type : object->box().text);
        for (const auto& inner : object->canvases())
            addFrom(*inner);
    }
}

std::string BrokenBoxes::describe() const {
    constexpr std::size_t mostNamed = 5;
    std::string words;
    std::size_t named = 0;
    for (auto text = texts_.begin(); text != texts_.end() && named < mostNamed; ++text)
        words += (named++ == 0 ? "[" : ", [") + *text + ']';
    std::ranges::replace(words, '\n', ' ');
    return named < texts_.size() ? fmt::format("{} and {} more", words, texts_.size() - named) : words;
}

} // namespace cordage::cli

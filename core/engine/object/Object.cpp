#include "core/engine/object/Object.h"

#include "core/engine/Engine.h"
#include "core/engine/canvas/BoxCount.h"
#include "core/engine/canvas/Canvas.h"
#include "core/engine/signal/BuildProblems.h"
#include "core/message/Text.h"

#include <algorithm>
#include <fmt/format.h>

namespace cordage {
namespace {

constexpr std::size_t maxPorts = 1 << 16;

/// The declared index of each port, with `count` of the one that is `declared` in the place of those there are now.
std::vector<std::size_t> repeated(std::vector<std::size_t> layout, std::size_t declared, std::size_t count) {
    if (count > maxPorts)
        throw BadArguments(fmt::format("a box can have at most {} inlets or outlets", maxPorts));
    std::erase(layout, declared);
    layout.insert(std::ranges::find_if(layout, [declared](std::size_t other) { return other > declared; }), count,
                  declared);
    return layout;
}

/// As in "/home/me/synth.pd: box b4/b2 [osc~ 440]".
std::string placeOf(const Object& object) {
    const Box& box = object.box();
    std::string ids = box.id;
    for (const Canvas* canvas = &object.canvas(); !canvas->isFile(); canvas = canvas->parent())
        ids.insert(0, canvas->owner()->box().id + (ids.empty() ? "" : "/"));
    const std::string& file = object.canvas().scope().file;
    if (ids.empty())
        return file;
    constexpr std::size_t longest = 60;
    std::string text = box.text.empty() ? box.type : box.text;
    if (text.size() > longest) {
        std::size_t cut = longest;
        while (cut > 0 && (static_cast<unsigned char>(text[cut]) & 0xC0U) == 0x80U) // not inside a UTF-8 character
            --cut;
        text.replace(cut, std::string::npos, "...");
    }
    std::ranges::replace(text, '\n', ' ');
    return fmt::format("{}: box {} [{}]", file, ids, text);
}

} // namespace

Object::Object(const Setup& setup)
    : engine_(&setup.canvas.engine()), canvas_(&setup.canvas), declaration_(&setup.declaration), box_(setup.box) {
    inlets_.reserve(declaration_->inlets.size());
    for (const InletSpec& spec : declaration_->inlets)
        inlets_.push_back(&spec);
    outlets_.reserve(declaration_->outlets.size());
    for (const OutletSpec& spec : declaration_->outlets)
        outlets_.emplace_back(*this, spec, engine_->dispatchState());
    ++engine_->service<BoxCount>().live;
}

Object::~Object() {
    --engine_->service<BoxCount>().live;
}

Property Object::view() const {
    return {};
}

void Object::repeatInlet(std::size_t declared, std::size_t count) {
    std::vector<std::size_t> layout;
    for (const InletSpec* spec : inlets_)
        layout.push_back(static_cast<std::size_t>(spec - declaration_->inlets.data()));
    layInlets(repeated(std::move(layout), declared, count));
}

void Object::repeatOutlet(std::size_t declared, std::size_t count) {
    std::vector<std::size_t> layout;
    for (const Outlet& port : outlets_)
        layout.push_back(static_cast<std::size_t>(&port.spec() - declaration_->outlets.data()));
    layOutlets(repeated(std::move(layout), declared, count));
}

void Object::layInlets(std::span<const std::size_t> declared) {
    inlets_.clear();
    for (const std::size_t index : declared)
        inlets_.push_back(&declaration_->inlets.at(index));
}

void Object::layOutlets(std::span<const std::size_t> declared) {
    // An outlet that has cords may be in the middle of sending, so it has to stay where it is for now.
    if (std::ranges::any_of(outlets_, [](const Outlet& port) { return !port.targets().empty(); })) {
        std::ranges::for_each(outlets_, Cords::silence);
        engine_->discard(std::make_shared<std::vector<Outlet>>(std::move(outlets_)));
    }
    outlets_.clear();
    outlets_.reserve(declared.size());
    for (const std::size_t index : declared)
        outlets_.emplace_back(*this, declaration_->outlets.at(index), engine_->dispatchState());
}

void Object::report(bool isError, fmt::string_view text, fmt::format_args values) const {
    const Problem problem{isError, fmt::vformat(text, values), addressOf(*this), placeOf(*this)};
    if (engine_->service<BuildProblems>().isNews(problem))
        engine_->host().report(problem);
}

} // namespace cordage

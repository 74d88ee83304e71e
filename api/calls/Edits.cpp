#include "api/calls/Checks.h"
#include "core/engine/canvas/Canvas.h"
#include "core/engine/object/Object.h"
#include "core/patch/pd/PdRecord.h"

#include <algorithm>
#include <fmt/format.h>

namespace cordage::api {
namespace {

/// Where a box is, or is to go.
struct Place {
    Place(const Engine& engine, cordage_patch patch, const char* box) : path(nonNull(box, "the box")), id(path) {
        Address address = patchOf(engine, patch).address();
        for (std::size_t slash = 0; (slash = id.find('/')) != std::string::npos; id.erase(0, slash + 1))
            address.path.push_back(id.substr(0, slash));
        require(!id.empty(), "the box's id is empty");
        canvas = engine.findCanvas(address);
        if (canvas == nullptr)
            throw CallError(CORDAGE_NOT_FOUND, fmt::format("there is no subpatch to hold '{}'", path));
    }

    Object& object() const {
        Object* found = canvas->find(id);
        if (found == nullptr)
            throw CallError(CORDAGE_NOT_FOUND, fmt::format("there is no box '{}'", path));
        return *found;
    }

    std::string path;
    BoxId id;
    Canvas* canvas = nullptr;
};

/// The two ends of a cord.
struct Ends {
    Ends(const Engine& engine, cordage_patch patch, const char* fromBox, int outlet, const char* toBox, int inlet)
        : from(engine, patch, fromBox), to(engine, patch, toBox), cord{{from.id, outlet}, {to.id, inlet}},
          live{&from.object(), outlet, &to.object(), inlet} {
        require(from.canvas == to.canvas, "a cord cannot leave its canvas");
        require(outlet >= 0 && inlet >= 0, "ports count from 0");
    }

    bool areJoined() const { return from.canvas->cords().contains(live); }

    void requireFit() const {
        const auto outlet = static_cast<std::size_t>(live.outlet);
        const auto inlet = static_cast<std::size_t>(live.inlet);
        if (outlet >= live.from->outlets().size())
            throw CallError(CORDAGE_FAILED, fmt::format("the box '{}' has no outlet {}", from.path, outlet));
        if (inlet >= live.to->inlets().size())
            throw CallError(CORDAGE_FAILED, fmt::format("the box '{}' has no inlet {}", to.path, inlet));
        if (live.from->outlet(outlet).spec().isSignal && !live.to->inlets()[inlet]->isSignal)
            throw CallError(CORDAGE_FAILED, fmt::format("inlet {} of the box '{}' takes no signal", inlet, to.path));
    }

    Place from;
    Place to;
    Cord cord;
    LiveCord live;
};

} // namespace

cordage_status putBox(cordage_engine* engine, cordage_patch patch, const char* box, cordage_box_kind kind,
                      const char* text) {
    return onEngineThread(engine, [&](Engine& inner) {
        require(kind == CORDAGE_OBJECT_BOX || kind == CORDAGE_MESSAGE_BOX, "there is no such kind of box");
        nonNull(text, "the text");
        const Place place(inner, patch, box);
        Box made = kind == CORDAGE_OBJECT_BOX ? boxFromText(text) : Box{{}, std::string(box_type::message), text};
        made.id = place.id;
        if (const Object* old = place.canvas->find(place.id)) {
            made.at = old->box().at;
            place.canvas->apply({edit::ReplaceBox{std::move(made)}});
        } else {
            place.canvas->apply({edit::InsertBox{std::move(made)}});
        }
        if (const std::string_view fault = faultOf(place.object()); !fault.empty())
            throw CallError(CORDAGE_FAILED, fmt::format("the box '{}' is broken: {}", place.path, fault));
        Canvas::loadbang(place.object());
    });
}

cordage_status removeBox(cordage_engine* engine, cordage_patch patch, const char* box) {
    return onEngineThread(engine, [&](Engine& inner) {
        const Place place(inner, patch, box);
        place.canvas->apply({edit::RemoveBox{place.object().box().id}});
    });
}

cordage_status connect(cordage_engine* engine, cordage_patch patch, const char* from, int outlet, const char* to,
                       int inlet) {
    return onEngineThread(engine, [&](Engine& inner) {
        const Ends ends(inner, patch, from, outlet, to, inlet);
        ends.requireFit();
        if (ends.areJoined())
            throw CallError(CORDAGE_FAILED, fmt::format("that cord from '{}' to '{}' exists already", from, to));
        ends.from.canvas->apply({edit::InsertCord{ends.cord}});
    });
}

cordage_status disconnect(cordage_engine* engine, cordage_patch patch, const char* from, int outlet, const char* to,
                          int inlet) {
    return onEngineThread(engine, [&](Engine& inner) {
        const Ends ends(inner, patch, from, outlet, to, inlet);
        if (!ends.areJoined())
            throw CallError(CORDAGE_NOT_FOUND, fmt::format("there is no such cord from '{}' to '{}'", from, to));
        ends.from.canvas->apply({edit::RemoveCord{ends.cord}});
    });
}

} // namespace cordage::api

#include "gui/link/StateQuestions.h"

#include "core/engine/Canvas.h"
#include "core/engine/Engine.h"
#include "core/engine/Interleaver.h"
#include "core/engine/data/Panel.h"

namespace cordage {

StateReport reportState(Engine& engine, const Address& root) {
    const Canvas* canvas = engine.findCanvas(root);
    if (canvas == nullptr)
        return {};
    return {.whole = canvas->document(true), .copysOwn = boxesWithSettings(*canvas)};
}

StateReport reportState(Engine& engine, const Address& root, const std::vector<CanvasPath>& boxes) {
    StateReport report;
    for (const CanvasPath& path : boxes) {
        Address address = root;
        address.path.insert(address.path.end(), path.begin(), path.end());
        if (Object* box = engine.findObject(address))
            report.boxes.emplace_back(path, Canvas::savedBox(*box));
        engine.interleaver().pause();
    }
    if (const Canvas* canvas = engine.findCanvas(root))
        report.copysOwn = boxesWithSettings(*canvas);
    return report;
}

} // namespace cordage

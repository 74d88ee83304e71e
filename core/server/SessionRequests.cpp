#include "core/engine/Interleaver.h"
#include "core/engine/canvas/Canvas.h"
#include "core/engine/data/Panel.h"
#include "core/engine/signal/SignalEngine.h"
#include "core/server/EngineRequests.h"
#include "core/server/Session.h"
#include "core/server/watchers/BreakpointWatcher.h"
#include "core/server/watchers/CanvasWatcher.h"
#include "core/server/watchers/DocumentWatcher.h"
#include "core/server/watchers/ProbeWatcher.h"
#include "objects/filters/Response.h"
#include "objects/widgets/ControllerMap.h"

namespace cordage {

void Session::dispatch(Engine& engine, Tagged<Request>& tagged) {
    const auto take = [&](auto& request) {
        if constexpr (requires { this->handle(engine, tagged.id, request); })
            this->handle(engine, tagged.id, request);
        else if constexpr (requires { Report(serve(engine, request)); })
            outbox_.send(tagged.id, serve(engine, request));
        else if constexpr (requires { serve(engine, request); })
            serve(engine, request);
        else
            throw std::logic_error("nothing serves this request");
    };
    std::visit(take, tagged.body);
}

void Session::add(Engine& engine, std::shared_ptr<Watcher> watcher) {
    watcher->publish(engine, outbox_);
    watchers_.push_back(std::move(watcher));
}

std::shared_ptr<DocumentWatcher> Session::documentWatcher(RequestId id) const {
    const auto found = std::ranges::find(watchers_, id, &Watcher::id);
    auto watcher = found != watchers_.end() ? std::dynamic_pointer_cast<DocumentWatcher>(*found) : nullptr;
    if (!watcher)
        throw std::invalid_argument("no document is watched under the id " + std::to_string(id));
    return watcher;
}

void Session::handle(Engine& engine, RequestId id, const request::WatchDocument& request) {
    add(engine, std::make_shared<DocumentWatcher>(id, request.root));
}

void Session::handle(Engine& engine, RequestId id, const request::WatchCanvas& request) {
    add(engine, std::make_shared<CanvasWatcher>(id, request.canvas, describer_));
}

void Session::handle(Engine& engine, RequestId id, const request::WatchOutlet& request) {
    add(engine, std::make_shared<ProbeWatcher>(id, request.box, request.outlet));
}

void Session::handle(Engine& engine, RequestId /*id*/, const request::Unwatch& request) {
    const auto found = std::ranges::find(watchers_, request.watch, &Watcher::id);
    if (found == watchers_.end() || *found == breakpoints_)
        return;
    const std::shared_ptr<Watcher> watcher = *found;
    watcher->detach(engine);
    std::erase(watchers_, watcher);
}

void Session::handle(Engine& engine, RequestId /*id*/, request::EditDocument& request) {
    static const Properties none;
    const auto watcher = documentWatcher(request.document);
    const auto kept = editData_.find(request.restored);
    const auto restored = kept != editData_.end() ? kept->second : nullptr;
    // Its place is taken first: at a breakpoint in a loadbang, the client may undo or forget the edit before it is
    // over.
    const auto taken = std::make_shared<Properties>();
    if (request.taken != 0)
        editData_[request.taken] = taken;
    *taken = watcher->apply(engine, *this, std::move(request.change), restored ? *restored : none);
    if (taken->entries().empty())
        editData_.erase(request.taken);
}

void Session::handle(Engine& /*engine*/, RequestId /*id*/, const request::ResendDocument& request) {
    documentWatcher(request.document)->sendSnapshot();
}

void Session::handle(Engine& engine, RequestId /*id*/, const request::Forget& request) {
    if (auto data = editData_.extract(request.kept))
        engine.interleaver().release(std::move(data.mapped()));
    if (auto stroke = strokes_.extract(request.kept))
        engine.interleaver().release(std::make_shared<const StrokeMemory>(std::move(stroke.mapped())));
}

void Session::handle(Engine& engine, RequestId /*id*/, const request::SetProfiling& request) {
    engine.signals().setProfiling(request.isOn);
    profilingSince_ = request.isOn ? std::optional(engine.scheduler().now()) : std::nullopt;
}

void Session::handle(Engine& engine, RequestId /*id*/, request::SetBreakpoints& request) {
    // A breakpoint serves requests, which must not overtake work that is paused.
    engine.interleaver().setEnabled(request.cords.empty());
    breakpoints_->setBreakpoints(std::move(request.cords));
}

void Session::handle(Engine& /*engine*/, RequestId /*id*/, const request::Resume& request) {
    breakpoints_->resume(request.step);
}

void Session::handle(Engine& engine, RequestId id, const request::Ping& request) {
    if (request.publishes)
        publish(engine);
    outbox_.send(id, report::Done());
}

void Session::handle(Engine& engine, RequestId /*id*/, const request::Draw& request) {
    if (Object* box = engine.findObject(request.box))
        strokes_[request.stroke].draw(*box, Message::from(request.gesture));
}

void Session::handle(Engine& engine, RequestId /*id*/, const request::FlipStroke& request) {
    const auto stroke = strokes_.find(request.stroke);
    if (Object* box = engine.findObject(request.box); box != nullptr && stroke != strokes_.end())
        stroke->second.flip(*box);
}

void Session::handle(Engine& engine, RequestId id, const request::LearnController& request) {
    using objects::ControllerMap;
    const Object* widget = engine.findObject(request.widget);
    const bool canLearn = widget != nullptr && canFollowController(widget->box());
    outbox_.send(id, report::Verdict{canLearn});
    if (!canLearn)
        return engine.service<ControllerMap>().learn(nullptr);
    report::ControllerLearnt tie{request.widget, {}};
    for (const auto& [holder, key] : panelsShowing(*widget))
        if (isWithin(holder->canvas().address(), request.view))
            tie = {addressOf(*holder), key};
    engine.service<ControllerMap>().learn([this, tie](ControllerMap::Source source) {
        outbox_.send(0, report::ControllerLearnt{tie.keeper, tie.key, source.channel, source.controller});
    });
}

void Session::handle(Engine& engine, RequestId id, request::MeasureResponse& request) {
    Object* box = engine.findObject(request.box);
    objects::FilterCopy filter = box != nullptr ? objects::copyOfFilter(*box) : nullptr;
    if (!filter)
        return outbox_.send(id, report::Response());
    worker_.post([this, id, filter = std::move(filter), rate = box->canvas().format().sampleRate,
                  frequencies = std::move(request.frequencies)] {
        outbox_.answerAside(id, [&] {
            const auto start = std::chrono::steady_clock::now();
            auto gains = objects::measureGains(filter, frequencies).value_or(std::vector<double>());
            const std::chrono::duration<double, std::milli> spent = std::chrono::steady_clock::now() - start;
            return report::Response{rate, std::move(gains), spent.count()};
        });
    });
}

} // namespace cordage

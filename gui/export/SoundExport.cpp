#include "gui/export/SoundExport.h"

#include "core/engine/Canvas.h"
#include "core/engine/SignalEngine.h"
#include "gui/link/EngineLink.h"
#include "gui/model/Document.h"
#include "gui/model/Workspace.h"
#include "objects/Builtins.h"
#include "objects/presets/Snapshot.h"

namespace cordage {
namespace {

class ProblemCollector : public Host {
public:
    explicit ProblemCollector(std::vector<Problem>& problems) : problems_(problems) {}

    void print(std::string_view /*line*/) override {}
    void report(const Problem& problem) override {
        // Its addresses mean nothing in the editor's engine.
        if (problems_.size() < 100)
            problems_.push_back({problem.isError, "while exporting: " + problem.text, {}, problem.place});
    }

private:
    std::vector<Problem>& problems_;
};

/// The values that differ from those that the patch has on loading. Sending the others again could restart things.
Properties differences(const Properties& wanted, const Properties& loaded) {
    Properties different;
    for (const auto& [key, value] : wanted.entries())
        if (value != loaded[key])
            different.set(key, value);
    return different;
}

} // namespace

SoundExport::SoundExport(Workspace& workspace, const Document& document, RenderJob job)
    : job_(std::move(job)), patch_(workspace.withState(document)), patchFile_(document.file().toStdString()) {
    const auto question = [root = document.root()](Engine& engine) {
        const Canvas* canvas = engine.findCanvas(root);
        if (canvas == nullptr)
            return std::tuple(engine.settings(), std::string(), Permissions(), Properties());
        const Scope& scope = canvas->scope();
        return std::tuple(engine.settings(), scope.file, *scope.permissions, objects::takeSnapshot(*canvas));
    };
    if (auto answer = workspace.link().call(question, 5000))
        std::tie(settings_, patchFile_, permissions_, widgets_) = std::move(*answer);
    settings_.offline = true;
    settings_.threads = 1;
}

SoundExport::~SoundExport() {
    cancel();
    if (isRunning() || isFinished())
        outcome_.wait(); // which ThreadSanitizer sees, unlike the next line
    wait();
}

void SoundExport::cancel() {
    isCancelled_ = true;
}

void SoundExport::run() {
    Outcome outcome;
    try {
        render(outcome.problems);
    } catch (const std::exception& error) {
        outcome.failure = error.what();
    }
    end_.set_value(std::move(outcome));
}

void SoundExport::render(std::vector<Problem>& problems) {
    ProblemCollector host(problems);
    Engine engine(builtinObjects(), host, settings_);
    const Address root =
        engine.open(std::move(patch_), patchFile_, {}, std::make_shared<Permissions>(permissions_)).address();
    engine.findCanvas(root)->loadbang();
    if (Canvas* canvas = engine.findCanvas(root))
        objects::recallSnapshot(*canvas, differences(widgets_, objects::takeSnapshot(*canvas)));
    engine.signals().setOn(true);

    RenderJob job = job_;
    job.progress = [this](double fraction) {
        progress_ = fraction;
        return !isCancelled_;
    };
    renderToFile(engine, job);
}

} // namespace cordage

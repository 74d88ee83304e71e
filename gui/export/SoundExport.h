#pragma once

#include "core/engine/Engine.h"
#include "core/engine/OfflineRender.h"
#include "core/engine/Trust.h"
#include "core/patch/Patch.h"

#include <QThread>
#include <future>

namespace cordage {

class Document;
class Workspace;

/// Renders a copy of a patch in an engine and a thread of its own, while the patch itself plays on. The copy starts
/// from its loadbangs, with its widgets where the user has left them. An earlier file is replaced only on success.
class SoundExport : public QThread {
public:
    SoundExport(Workspace& workspace, const Document& document, RenderJob job);
    ~SoundExport() override;

    double progress() const { return progress_; }
    void cancel();
    struct Outcome {
        /// Empty if the file was written or the export was cancelled.
        std::string failure;
        std::vector<Problem> problems;
    };
    /// Once it has been started, waits for the end.
    const Outcome& outcome() const { return outcome_.get(); }

private:
    void run() override;
    void render(std::vector<Problem>& problems);

    RenderJob job_;
    Patch patch_;
    std::string patchFile_;
    Permissions permissions_;
    Properties widgets_;
    EngineSettings settings_;
    std::atomic<double> progress_ = 0;
    std::atomic<bool> isCancelled_ = false;
    std::promise<Outcome> end_;
    std::shared_future<Outcome> outcome_ = end_.get_future();
};

} // namespace cordage

#pragma once

#include "core/engine/Engine.h"
#include "core/engine/OfflineRender.h"
#include "core/engine/Trust.h"
#include "core/patch/Patch.h"

#include <QThread>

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
    /// Both are for after finished(). The failure is empty if the file was written or the export was cancelled.
    const std::string& failure() const { return failure_; }
    const std::vector<Problem>& problems() const { return problems_; }

private:
    void run() override;
    void render(const std::string& file);

    RenderJob job_;
    Patch patch_;
    std::string patchFile_;
    Permissions permissions_;
    Properties widgets_;
    EngineSettings settings_;
    std::atomic<double> progress_ = 0;
    std::atomic<bool> isCancelled_ = false;
    std::string failure_;
    std::vector<Problem> problems_;
};

} // namespace cordage

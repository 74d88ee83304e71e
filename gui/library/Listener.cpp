#include "gui/library/Listener.h"

#include "gui/model/ConsoleLog.h"
#include "gui/model/ServerLink.h"
#include "gui/model/Workspace.h"

namespace cordage {
namespace {

constexpr std::chrono::seconds openingLength(8);

} // namespace

Listener::Listener(Workspace& workspace, QObject* parent) : QObject(parent), workspace_(workspace) {
    end_.setSingleShot(true);
    connect(&end_, &QTimer::timeout, this, &Listener::stop);
}

void Listener::toggle(const QString& file) {
    const bool wasPlaying = file == file_;
    stop();
    if (wasPlaying)
        return;
    file_ = file;
    Q_EMIT changed();
    ServerLink& link = workspace_.link();
    rendering_ = link.follow(
        request::RenderClip{file.toStdString(), link.status().sampleRate, openingLength.count()},
        [this](report::Clip clip) {
            workspace_.link().send(request::PlayClip{std::move(clip)});
            end_.start(openingLength);
        },
        [this](const QString& cause) {
            workspace_.console().add({true, cause.toStdString()});
            stop();
        });
}

void Listener::stop() {
    if (std::exchange(file_, {}).isEmpty())
        return;
    rendering_ = {};
    end_.stop();
    workspace_.link().send(request::PlayClip());
    Q_EMIT changed();
}

} // namespace cordage

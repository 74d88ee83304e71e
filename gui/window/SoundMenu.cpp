#include "gui/window/SoundMenu.h"

#include "gui/model/ConsoleLog.h"
#include "gui/model/Devices.h"
#include "gui/model/Panic.h"
#include "gui/model/ServerLink.h"
#include "gui/model/Workspace.h"
#include "gui/style/Controls.h"
#include "gui/style/Icons.h"
#include "gui/window/Files.h"
#include "gui/window/Menus.h"

#include <QAction>
#include <QDateTime>
#include <QFileInfo>

namespace cordage {
namespace {

/// A performance does not wait for a dialog, so the file is named for the patch and the time.
QString recordingName(const Files& files) {
    const QString stem = files.suggestedName(QDateTime::currentDateTime().toString("-yyyyMMdd-HHmmss"));
    QString name = stem + ".wav";
    for (int take = 2; QFileInfo::exists(name); ++take)
        name = stem + QString("-%1.wav").arg(take);
    return name;
}

QAction* addRecording(Menus& menus, Workspace& workspace, Files& files, QWidget& window) {
    QAction* record = menus.add("Sound", "Record", "F9", {});
    record->setCheckable(true);
    record->setIcon(icon("record"));
    ServerLink& link = workspace.link();
    const auto hasBegun = std::make_shared<bool>(false);
    const auto start = [&link, &files, &window, record, hasBegun] {
        const QString file = recordingName(files);
        record->setData(file);
        link.ask(
            request::StartRecording{file.toStdString()}, record,
            [&files, file, hasBegun](report::Done) {
                *hasBegun = true;
                Q_EMIT files.notice("Recording to " + file);
            },
            [&window, record](const QString& cause) {
                record->setChecked(false);
                showFailure(&window, "The recording could not be started.", cause);
            });
    };
    const auto stop = [&workspace, &files, &window, record] {
        workspace.link().ask(
            request::StopRecording(), record,
            [&workspace, &files, file = record->data().toString()](report::Done) {
                workspace.console().append({{ConsoleLine::Kind::Print, "Recorded " + file.toStdString()}});
                Q_EMIT files.notice("Recorded " + file);
            },
            [&window](const QString& cause) { showFailure(&window, "The recording is not complete.", cause); });
    };
    QObject::connect(record, &QAction::triggered, &window, [start, stop, hasBegun](bool on) {
        *hasBegun = false;
        on ? start() : stop();
    });
    // A change of device ends a recording by itself.
    link.listen<report::Status>(record, [record, hasBegun](const report::Status& status) {
        if (*hasBegun && record->isChecked() && !status.isRecording)
            record->trigger();
    });
    return record;
}

} // namespace

QAction* addSoundCommands(Menus& menus, Workspace& workspace, Devices& devices, Files& files, QWidget& window) {
    menus.add("Sound", "DSP On", "Ctrl+/", [&workspace] { workspace.setDspOn(true); });
    menus.add("Sound", "DSP Off", "Ctrl+.", [&workspace] { workspace.setDspOn(false); });
    menus.add("Sound", "Stop a Runaway Loop", "Ctrl+Alt+.",
              [&workspace] { workspace.link().send(request::Interrupt()); });
    QAction* stopAll = menus.add("Sound", "Panic", "Shift+Esc", [&workspace, &devices, &files] {
        panic(workspace, devices);
        Q_EMIT files.notice("Panic: loops are stopped, notes are ended and DSP is off");
    });
    stopAll->setShortcutContext(Qt::ApplicationShortcut);
    menus.addSeparator("Sound");
    QAction* record = addRecording(menus, workspace, files, window);
    QAction* tone =
        menus.addSwitch("Sound", "Test Tone", "Shift+F9", false, [&devices](bool on) { devices.setTestTone(on); });
    QObject::connect(&devices, &Devices::testToneChanged, tone, &QAction::setChecked);
    return record;
}

} // namespace cordage

#include "cli/CommandLine.h"
#include "core/patch/PatchFile.h"
#include "core/patch/SearchPath.h"
#include "core/patch/UserFolders.h"
#include "gui/canvas/Picture.h"
#include "gui/canvas/geometry/Overlaps.h"
#include "gui/export/PictureFile.h"
#include "gui/model/ConsoleLog.h"
#include "gui/model/Devices.h"
#include "gui/model/Document.h"
#include "gui/model/Opener.h"
#include "gui/model/ServerLink.h"
#include "gui/model/Workspace.h"
#include "gui/recovery/Recovery.h"
#include "gui/style/Appearance.h"
#include "gui/theme/Theme.h"
#include "gui/window/Files.h"
#include "gui/window/MainWindow.h"

#include <QApplication>
#include <QSettings>
#include <QTemporaryDir>
#include <QTimer>
#include <clocale>
#include <cstdio>

namespace cordage {
namespace {

/// The saved choices, but for those that the command line makes.
Preferences preferencesWith(const cli::Options& options) {
    Preferences preferences = Preferences::load();
    const auto prefer = [&](auto... members) {
        const AudioSettings usual;
        ((options.audio.*members != usual.*members ? void(preferences.audio.*members = options.audio.*members)
                                                   : void()),
         ...);
    };
    // The saved devices may be another driver's.
    if (options.audio.driver != AudioDriver::Automatic && options.audio.driver != preferences.audio.driver)
        preferences.audio.outputDevice = preferences.audio.inputDevice = "";
    prefer(&AudioSettings::enabled, &AudioSettings::outputDevice, &AudioSettings::inputDevice,
           &AudioSettings::sampleRate, &AudioSettings::inputChannels, &AudioSettings::outputChannels,
           &AudioSettings::latency, &AudioSettings::driver, &AudioSettings::connectsPorts, &AudioSettings::midiPorts);
    if (options.midi != MidiSettings{.inputs = {std::string(MidiSettings::everyDevice)}})
        preferences.midi = options.midi;
    if (options.engine.threads > 0)
        preferences.threads = options.engine.threads;
    preferences.allowsRemote |= options.engine.listenBeyondLoopback;
    if (options.usesSettings)
        preferences.personalFolder = makePersonalFolder();
    return preferences;
}

ServerSettings serverSettings(const cli::Options& options) {
    const auto& wanted = options.engine;
    return {wanted.threads, wanted.searchPaths, wanted.listenBeyondLoopback, wanted.trustsPatches};
}

int drawPicture(const cli::Options& options) {
    constexpr int millisecondsAllowed = 600'000;
    Workspace workspace(serverSettings(cli::withUserFolders(options)));
    std::shared_ptr<Document> document;
    workspace.opener().open(
        QString::fromStdString(options.patches.front()), [&](const auto& opened) { document = opened; },
        options.duration ? Opener::Loadbang::Send : Opener::Loadbang::Skip);
    workspace.link().waitUntil([&] { return !workspace.opener().pending().isPending(); }, millisecondsAllowed);
    if (!document)
        throw FileError(options.patches.front() + ": the engine could not open the patch");
    // So that scopes, arrays and widgets have something to show.
    if (options.duration) {
        workspace.setDspOn(true);
        workspace.link().send(request::RunUnheard{*options.duration});
        workspace.settle(millisecondsAllowed);
    }
    savePicture(Picture(workspace.canvas(document->root())), QString::fromStdString(options.output),
                options.dark ? Theme::dark() : Theme::light(), options.scale);
    for (int row = 0; row < workspace.console().rowCount(); ++row)
        std::fprintf(stderr, "%s\n", qUtf8Printable(workspace.console().index(row).data().toString()));
    for (const QString& overlap : findOverlaps(workspace.canvas(document->root())))
        std::fprintf(stderr, "warning: %s: %s\n", options.patches.front().c_str(), qUtf8Printable(overlap));
    return cli::Done;
}

void scheduleSends(Workspace& workspace, const cli::Words& sends) {
    for (const std::string& send : sends) {
        const QString text = QString::fromStdString(send).trimmed();
        bool isTimed = false;
        const double milliseconds = text.section(' ', 0, 0).toDouble(&isTimed);
        QTimer::singleShot(
            std::max(0, toInt(milliseconds)), &workspace,
            [&workspace, message = isTimed ? text.section(' ', 1) : text] { workspace.sendText(message); });
    }
}

int openWindow(const cli::Options& options) {
    Appearance appearance;
    Workspace workspace(serverSettings(options));
    Devices devices(workspace, preferencesWith(options), options.engine.searchPaths);
    MainWindow window(workspace, devices, appearance);
    const Recovery recovery(workspace, window.notices());
    window.show();
    for (const std::string& file : options.patches)
        window.files().open(QString::fromStdString(file));
    // A newcomer gets something to hear. Others get the welcome view, with their recent files.
    if (options.patches.empty() && Files::recent().isEmpty())
        window.files().openCopy(QString::fromStdString((dataFolder() / "patches" / "welcome.json").string()));
    PendingWork& openings = workspace.opener().pending();
    openings.after(&workspace, [&] { scheduleSends(workspace, options.sends); });
    // Nothing has been painted yet, and the first thing should be the patch and not the welcome view.
    workspace.link().waitUntil([&] { return !openings.isPending(); }, 1000);
    return QApplication::exec();
}

int runEditor(int count, char** words) {
    const cli::Options options = cli::parseOptions(cli::translatePdFlags({words + 1, words + count}));
    if (options.command == cli::Options::Command::Nothing)
        return cli::Done;
    const bool isPicture = options.command == cli::Options::Command::Picture;
    if (!isPicture && options.command != cli::Options::Command::Edit)
        throw cli::UsageError("cordage-editor only edits and draws patches; the other commands are `cordage`'s");
    if (isPicture) {
        qputenv("QT_QPA_PLATFORM", "offscreen");
        qputenv("QT_LOGGING_RULES", "default.warning=false");
    }
#ifdef Q_OS_LINUX
    if (qEnvironmentVariableIsEmpty("DISPLAY") && qEnvironmentVariableIsEmpty("WAYLAND_DISPLAY") &&
        qEnvironmentVariableIsEmpty("QT_QPA_PLATFORM"))
        throw std::runtime_error("the editor needs a display; `cordage play` and `cordage render` do not");
#endif

    int onlyTheName = 1;
    const QApplication application(onlyTheName, words);
    // Qt adopts the user's locale, in which the C library may write numbers with commas.
    std::setlocale(LC_NUMERIC, "C");
    QApplication::setOrganizationName("cordage");
    QApplication::setApplicationName("cordage");
    QApplication::setApplicationVersion(CORDAGE_VERSION);
    // Settings that begin empty and end with the run leave the saved ones unread and unchanged.
    std::optional<QTemporaryDir> scratch;
    if (!options.usesSettings) {
        if (!scratch.emplace().isValid())
            throw std::runtime_error("--no-settings needs a temporary folder: " + scratch->errorString().toStdString());
        for (const QSettings::Scope scope : {QSettings::UserScope, QSettings::SystemScope})
            QSettings::setPath(QSettings::NativeFormat, scope, scratch->path());
    }
    return isPicture ? drawPicture(options) : openWindow(options);
}

} // namespace
} // namespace cordage

int main(int count, char** words) {
    try {
        return cordage::runEditor(count, words);
    } catch (const std::exception& error) {
        std::fprintf(stderr, "cordage: %s\n", error.what());
        return dynamic_cast<const cordage::cli::UsageError*>(&error) != nullptr ? cordage::cli::WrongUsage
                                                                                : cordage::cli::Failed;
    }
}

#pragma once

#include "core/engine/Engine.h"
#include "core/engine/canvas/Canvas.h"
#include "core/patch/PatchFile.h"
#include "core/patch/pd/PdRecord.h"
#include "gui/canvas/CanvasView.h"
#include "gui/model/CanvasModel.h"
#include "gui/model/ConsoleLog.h"
#include "gui/model/Devices.h"
#include "gui/model/Workspace.h"
#include "gui/style/Appearance.h"
#include "gui/tabs/EditorArea.h"
#include "gui/tabs/Page.h"
#include "gui/window/Files.h"
#include "gui/window/MainWindow.h"
#include "tests/gui/Waiting.h"

#include <QAbstractButton>
#include <QAction>
#include <QApplication>
#include <QMessageBox>
#include <QSettings>
#include <QTemporaryDir>
#include <QTest>
#include <QTimer>

namespace cordage::test {

/// Boxes named a, b, c and so on, from the top down. Text after `#` makes a message box. Cords are written as `ab bc`.
inline Patch sketch(std::initializer_list<std::string_view> texts, std::string_view cords = {}) {
    Patch patch;
    for (const std::string_view text : texts) {
        const Point at{40, 40 + 40 * static_cast<double>(patch.boxes.size())};
        Box box = text.starts_with('#') ? Box{{}, "message", std::string(text.substr(1)), at} : boxFromText(text, at);
        box.id = std::string(1, static_cast<char>('a' + patch.boxes.size()));
        patch.boxes.push_back(std::move(box));
    }
    for (std::size_t at = 0; at + 1 < cords.size(); at += 3)
        patch.cords.push_back({{{cords[at]}, 0}, {{cords[at + 1]}, 0}});
    return patch;
}

/// Presses a button of the next message box, and keeps what it asked.
inline void answerWith(QMessageBox::StandardButton button, QString& question) {
    QTimer::singleShot(0, [button, &question] {
        if (auto* box = qobject_cast<QMessageBox*>(QApplication::activeModalWidget())) {
            question = box->text();
            box->button(button)->click();
        } else {
            answerWith(button, question);
        }
    });
}

/// The whole editor, with no devices and a folder of its own.
struct Desk {
    explicit Desk(Appearance& appearance) : window(workspace, devices, appearance) {
        window.show();
        window.activateWindow();
        (void)QTest::qWaitForWindowActive(&window);
    }

    QString write(const QString& name, const Patch& patch) const {
        savePatch(patch, folder.filePath(name).toStdString());
        return folder.filePath(name);
    }
    /// Saves the patch and opens the file.
    CanvasModel& open(const Patch& patch, const QString& name = "main.json") {
        window.files().open(write(name, patch));
        workspace.settle();
        return view().model();
    }

    /// As the File menu does. Each returns whether the file has been written.
    bool saveTo(Document& document, const QString& file) {
        const auto isSaved = std::make_shared<bool>();
        window.files().saveTo(document, file, [isSaved] { *isSaved = true; });
        return workspace.settle(longestAnswer) && *isSaved;
    }
    bool save(Document& document) { return saveTo(document, document.file()); }

    CanvasView& view() const { return *window.area().currentView(); }
    QWidget* focus() const { return window.focusWidget() != nullptr ? window.focusWidget() : window.centralWidget(); }
    void press(const char* keys) {
        // With no window manager, nothing gives the keyboard back after a dialog.
        window.activateWindow();
        (void)QTest::qWaitForWindowActive(&window);
        QTest::keySequence(focus(), QKeySequence(keys));
        workspace.settle();
    }
    void type(const QString& text) {
        QTest::keyClicks(focus(), text);
        workspace.settle();
    }
    void click(const Address& box) {
        workspace.gesture(box, {Symbol("click")});
        workspace.settle();
    }
    /// The widget of this type that is in sight.
    template <class Widget> Widget& shown(const QString& name = {}) const {
        for (Widget* widget : window.findChildren<Widget*>(name))
            if (widget->isVisible())
                return *widget;
        throw std::runtime_error("no such widget is in sight");
    }

    /// The console's lines, which are then cleared.
    QStringList heard() {
        workspace.settle();
        QStringList lines;
        for (const ConsoleLog::Entry& entry : workspace.console().entries())
            lines << QString::fromStdString(entry.line.text) +
                         (entry.count > 1 ? QString(" x%1").arg(entry.count) : "");
        workspace.console().clear();
        return lines;
    }
    bool agreesWithEngine(const Document& document) {
        workspace.settle();
        const auto question = [root = document.root()](Engine& engine) {
            return engine.findCanvas(root)->document(false);
        };
        return askEngine(workspace, question) == document.patch();
    }

    QTemporaryDir folder;
    Workspace workspace;
    Devices devices{workspace, {{.enabled = false}, {.enabled = false}, {}}};
    MainWindow window;
};

/// The settings and the look that a test's desks share.
struct Office {
    Office() {
        QSettings::setPath(QSettings::NativeFormat, QSettings::UserScope, folder.path());
        appearance = std::make_unique<Appearance>();
    }
    std::unique_ptr<Desk> newDesk() const { return std::make_unique<Desk>(*appearance); }

    QTemporaryDir folder;
    std::unique_ptr<Appearance> appearance;
};

} // namespace cordage::test

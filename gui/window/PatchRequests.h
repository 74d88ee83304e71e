#pragma once

#include "core/protocol/Addresses.h"

#include <QDeadlineTimer>
#include <QObject>
#include <QPointer>
#include <map>

namespace cordage {

class BoxWindow;
class EditorArea;
class Files;
class NoticeBar;

/// Does what running patches ask of the program around them: windows, dialogs, saving and quitting.
class PatchRequests : public QObject {
public:
    PatchRequests(EditorArea& area, Files& files, NoticeBar& notices, QWidget& window);

private:
    void answer(const Address& from, const Atoms& words);
    /// Returns whether it knew the request.
    bool answerCanvas(const Address& canvas, const Message& message);
    void askForPaths(const Address& box, const Message& message);
    void browse(const Address& box, const QString& target);
    void offerTrust(const Address& patch);
    template <class Window> void openWindow(const Address& box);
    BoxWindow* windowOf(const Address& box) const;

    EditorArea& area_;
    Files& files_;
    NoticeBar& notices_;
    QWidget& window_;
    std::vector<QPointer<BoxWindow>> boxWindows_;
    /// A patch that bangs [openpanel] from a metro gets one dialog, not a stack of them.
    QPointer<QWidget> fileDialog_;
    /// By Address::patch. One that has been turned down is not made again for a while.
    struct Offer {
        QPointer<QWidget> strip;
        QDeadlineTimer quietUntil;
    };
    std::map<int, Offer> trustOffers_;
};

} // namespace cordage

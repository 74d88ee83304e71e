#pragma once

#include <QTextBrowser>

namespace cordage {

struct BoxInfo;
struct ObjectInfo;

/// A page of the reference, written from an object's declaration.
class HelpView : public QTextBrowser {
public:
    HelpView();

    void showClass(const ObjectInfo& declaration, const QString& file = {});
    /// A subpatch, by its own ports.
    void showContainer(const QString& name, const QString& about, const BoxInfo& info);
    void showNote(const QString& title, const QString& text);

protected:
    void changeEvent(QEvent* event) override;

private:
    void present(const QString& html);

    QString html_;
};

} // namespace cordage

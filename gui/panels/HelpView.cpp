#include "gui/panels/HelpView.h"

#include "core/protocol/BoxInfo.h"
#include "gui/style/Appearance.h"
#include "gui/style/Controls.h"
#include "gui/theme/Theme.h"

#include <QEvent>
#include <QRegularExpression>

namespace cordage {
namespace {

QString escaped(std::string_view text) {
    static const QRegularExpression quoted("`([^`]*)`");
    return toQString(text).toHtmlEscaped().replace(quoted, "<code>\\1</code>");
}

QString heading(const char* title, bool hasEntries) {
    return hasEntries ? QString("<h4>%1</h4>").arg(title) : QString();
}

QString entry(const QString& term, std::string_view description, const char* style = "entry") {
    return QString("<p class='%1'>%2%3</p>").arg(style, term, description.empty() ? "" : "<br>" + escaped(description));
}

QString usage(std::string_view text) {
    return "<code>" + escaped(text) + "</code>";
}

template <class Port> QString portEntry(const Port& port) {
    return entry(QString("<span class='%1'>●</span>&nbsp;<b>%2</b>%3")
                     .arg(port.isSignal ? "signal" : "control", escaped(port.name),
                          port.isSignal ? " <span class='quiet'>signal</span>" : ""),
                 port.description);
}

QString titled(const QString& title, const QString& text) {
    return "<h2>" + title.toHtmlEscaped() + "</h2><p>" + escaped(text.toStdString()) + "</p>";
}

} // namespace

HelpView::HelpView() {
    setOpenLinks(false);
    document()->setDocumentMargin(12);
}

void HelpView::showClass(const ObjectInfo& declaration, const QString& file) {
    const bool isTyped = !declaration.isHidden || declaration.boxType.empty();
    QString html =
        titled(toQString(isTyped ? declaration.name : declaration.boxType), toQString(declaration.description));
    QStringList aliases;
    for (const std::string_view alias : declaration.aliases)
        aliases << usage(alias);
    if (!aliases.isEmpty())
        html += "<p class='quiet'>Also " + aliases.join(", ") + "</p>";

    html += heading("Arguments", !declaration.flags.empty() || !declaration.arguments.empty());
    for (const ObjectInfo::Phrase& flag : declaration.flags)
        html += entry(usage(flag.usage), flag.description);
    for (const ObjectInfo::Argument& argument : declaration.arguments)
        html += entry("<b>" + escaped(argument.name) + "</b>", argument.description);
    html += heading("Inlets", !declaration.inlets.empty());
    for (const ObjectInfo::Port& inlet : declaration.inlets) {
        html += portEntry(inlet);
        for (const ObjectInfo::Phrase& method : inlet.methods)
            if (method.description != inlet.description)
                html += entry(usage(method.usage), method.description, "message");
    }
    html += heading("Outlets", !declaration.outlets.empty());
    for (const ObjectInfo::Port& outlet : declaration.outlets)
        html += portEntry(outlet);
    html += heading("Messages by name", !declaration.methodsByName.empty());
    for (const ObjectInfo::Phrase& method : declaration.methodsByName)
        html += entry(usage(method.usage), method.description);
    if (!file.isEmpty())
        html += heading("File", true) + "<p class='quiet'>" + file.toHtmlEscaped() + "</p>";
    present(html);
}

void HelpView::showContainer(const QString& name, const QString& about, const BoxInfo& info) {
    QString html = titled(name, about) + heading("Inlets", !info.inlets.empty());
    for (const PortInfo& inlet : info.inlets)
        html += portEntry(inlet);
    html += heading("Outlets", !info.outlets.empty());
    for (const PortInfo& outlet : info.outlets)
        html += portEntry(outlet);
    present(html);
}

void HelpView::showNote(const QString& title, const QString& text) {
    present(title.isEmpty() ? "<p class='quiet' align='center'>" + text.toHtmlEscaped() + "</p>" : titled(title, text));
}

void HelpView::changeEvent(QEvent* event) {
    QTextBrowser::changeEvent(event);
    if (event->type() == QEvent::StyleChange)
        present(html_);
}

void HelpView::present(const QString& html) {
    const Theme& theme = currentTheme();
    html_ = html;
    document()->setDefaultStyleSheet(
        QString("h2 { font-family: '%5'; font-size: 16px; margin: 0; } h4 { color: %1; margin: 16px 0 0 0; }"
                "p { margin: 6px 0 0 0; } .message { margin-left: 14px; } code { font-family: '%5'; color: %2; }"
                ".quiet { color: %1; } .signal { color: %3; } .control { color: %4; }")
            .arg(theme.quietText.name(), theme.accent.name(), theme.signalCord.name(), theme.controlCord.name(),
                 QFontInfo(patchFont(12)).family()));
    setHtml(html_);
}

} // namespace cordage

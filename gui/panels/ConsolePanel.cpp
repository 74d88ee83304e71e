#include "gui/panels/ConsolePanel.h"

#include "gui/model/ConsoleLog.h"
#include "gui/model/Workspace.h"
#include "gui/style/Appearance.h"
#include "gui/style/Controls.h"
#include "gui/style/ResultList.h"
#include "gui/tabs/EditorArea.h"
#include "gui/theme/Theme.h"

#include <QApplication>
#include <QBoxLayout>
#include <QClipboard>
#include <QKeyEvent>
#include <QLineEdit>
#include <QListView>
#include <QPainter>
#include <QScrollBar>

namespace cordage {
namespace {

/// Text in a fixed-width font breaks into lines by counting, so a thousand rows are laid out in no time.
QStringList wrapped(const QString& text, qsizetype columns) {
    constexpr qsizetype mostLines = 8;
    QStringList lines;
    for (QStringView rest(text); !rest.isEmpty() && lines.size() < mostLines;) {
        qsizetype length = std::min(columns, rest.size());
        if (const qsizetype space = length < rest.size() ? rest.lastIndexOf(' ', length) : 0; space > columns / 3)
            length = space;
        lines << rest.first(length).toString();
        rest = rest.sliced(length).trimmed();
        if (lines.size() == mostLines && !rest.isEmpty())
            lines.back() += "…";
    }
    return lines.isEmpty() ? QStringList{""} : lines;
}

class ConsoleDelegate : public QStyledItemDelegate {
public:
    ConsoleDelegate(const ConsoleLog& log, QListView& view) : QStyledItemDelegate(&view), log_(log), view_(view) {}

    QSize sizeHint(const QStyleOptionViewItem& /*option*/, const QModelIndex& index) const override {
        const ConsoleLog::Entry& entry = entryAt(index);
        const auto lines = linesOf(entry).size() + (entry.line.place.empty() ? 0 : 1);
        return {0, static_cast<int>(lines) * lineHeight + (isProblem(entry) ? 10 : 4)};
    }

    void paint(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& index) const override {
        const ConsoleLog::Entry& entry = entryAt(index);
        const Theme& theme = currentTheme();
        const QColor ink = !isProblem(entry)                             ? theme.text
                           : entry.line.kind == ConsoleLine::Kind::Error ? theme.error
                                                                         : theme.warning;
        painter->save();
        DetailDelegate::paintBackground(*painter, option);
        painter->setFont(font_);
        QRect line(option.rect.left() + margin, option.rect.top() + (isProblem(entry) ? 5 : 2),
                   option.rect.width() - 2 * margin, lineHeight);
        if (entry.count > 1) {
            painter->setPen(theme.quietText);
            painter->drawText(line, Qt::AlignRight | Qt::AlignVCenter,
                              entry.count > 9999 ? QString("9999+") : QString("×%1").arg(entry.count));
        }
        painter->setPen(ink);
        for (const QString& text : linesOf(entry)) {
            painter->drawText(line, Qt::AlignVCenter | Qt::TextSingleLine, text);
            line.translate(0, lineHeight);
        }
        if (!entry.line.place.empty()) {
            painter->setPen(theme.quietText);
            painter->drawText(
                line, Qt::AlignVCenter | Qt::TextSingleLine,
                painter->fontMetrics().elidedText(toQString(entry.line.place), Qt::ElideLeft, line.width()));
        }
        painter->restore();
    }

private:
    static constexpr int margin = 12;
    static constexpr int lineHeight = 15;
    static constexpr int columnsForCount = 6;

    static bool isProblem(const ConsoleLog::Entry& entry) { return entry.line.kind != ConsoleLine::Kind::Print; }
    const ConsoleLog::Entry& entryAt(const QModelIndex& index) const {
        return log_.entries()[static_cast<std::size_t>(index.row())];
    }
    QStringList linesOf(const ConsoleLog::Entry& entry) const {
        const int columns = static_cast<int>((view_.width() - 2 * margin) / advance_) - columnsForCount;
        return wrapped(toQString(entry.line.text), std::max(columns, 8));
    }

    const ConsoleLog& log_;
    const QListView& view_;
    QFont font_ = patchFont(11);
    double advance_ = QFontMetricsF(font_).horizontalAdvance('0');
};

class ConsoleList : public QListView {
public:
    explicit ConsoleList(ConsoleLog& log) {
        setModel(&log);
        setItemDelegate(new ConsoleDelegate(log, *this));
        setSelectionMode(ExtendedSelection);
        setResizeMode(Adjust);
        setWordWrap(true);
        setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
        setVerticalScrollMode(ScrollPerPixel);
        viewport()->setAttribute(Qt::WA_Hover);
        // It follows the newest line until the user scrolls away from it.
        QScrollBar* bar = verticalScrollBar();
        connect(bar, &QScrollBar::valueChanged, this,
                [this, bar](int value) { isFollowing_ = value == bar->maximum(); });
        connect(bar, &QScrollBar::rangeChanged, this, [this, bar](int, int most) {
            if (isFollowing_)
                bar->setValue(most);
        });
    }

protected:
    void keyPressEvent(QKeyEvent* event) override {
        if (!event->matches(QKeySequence::Copy))
            return QListView::keyPressEvent(event);
        QModelIndexList rows = selectionModel()->selectedRows();
        std::sort(rows.begin(), rows.end());
        QStringList lines;
        for (const QModelIndex& index : rows)
            lines << index.data().toString();
        QApplication::clipboard()->setText(lines.join('\n'));
    }

    void paintEvent(QPaintEvent* event) override {
        QListView::paintEvent(event);
        if (model()->rowCount() == 0)
            paintPlaceholder(*viewport(), "Errors and what [print] says appear here. Click an error to go to its box.");
    }

private:
    bool isFollowing_ = true;
};

} // namespace

ConsolePanel::ConsolePanel(EditorArea& area) : messageField_(new QLineEdit) {
    ConsoleLog& log = area.workspace().console();
    auto* list = new ConsoleList(log);
    const auto goToBox = [&area, &log](const QModelIndex& index) {
        const Address box = log.entries()[static_cast<std::size_t>(index.row())].line.box;
        if (box.patch != 0 && QApplication::keyboardModifiers() == Qt::NoModifier)
            area.reveal(box);
    };
    connect(list, &QListView::clicked, this, goToBox);
    connect(list, &QListView::activated, this, goToBox);

    messageField_->setPlaceholderText("Send: a name, then a message");
    connect(messageField_, &QLineEdit::returnPressed, this, [this, &area] {
        area.workspace().sendText(messageField_->text());
        messageField_->selectAll();
    });

    QBoxLayout* layout = column(this);
    layout->addSpacing(4);
    layout->addWidget(list, 1);
    QBoxLayout* fieldRow = row(nullptr, 8);
    fieldRow->addWidget(messageField_);
    layout->addLayout(fieldRow);
    setFocusProxy(list);
}

QWidget& ConsolePanel::messageField() const {
    return *messageField_;
}

} // namespace cordage

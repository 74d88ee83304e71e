#include "gui/window/NoticeBar.h"

#include "gui/style/Controls.h"

#include <QBoxLayout>
#include <QChildEvent>
#include <QLabel>
#include <QPushButton>
#include <QTimer>

namespace cordage {

NoticeBar::NoticeBar() {
    column(this);
}

QWidget* NoticeBar::post(const Notice& notice, QObject* context) {
    QWidget* strip = namedBar("notice");
    QBoxLayout* line = row(strip);
    line->setContentsMargins(12, 5, 8, 6);
    line->addWidget(paragraph(notice.text, nullptr), 1);
    for (const Choice& choice : notice.choices) {
        auto* button = new QPushButton(asCaption(choice.title));
        button->setFocusPolicy(Qt::TabFocus);
        line->addWidget(button);
        connect(button, &QPushButton::clicked, context, [strip, run = choice.run] {
            strip->setEnabled(false);
            strip->deleteLater();
            if (run)
                run();
        });
    }
    connect(context, &QObject::destroyed, strip, &QObject::deleteLater);
    layout()->addWidget(strip);
    showOldest();
    return strip;
}

void NoticeBar::childEvent(QChildEvent* event) {
    if (event->removed())
        QTimer::singleShot(0, this, &NoticeBar::showOldest);
}

void NoticeBar::showOldest() {
    constexpr int mostShown = 3;
    for (int index = 0; index < layout()->count(); ++index)
        layout()->itemAt(index)->widget()->setVisible(index < mostShown);
}

} // namespace cordage

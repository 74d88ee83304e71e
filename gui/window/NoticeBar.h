#pragma once

#include <QWidget>
#include <functional>

namespace cordage {

/// The strips above the tabs, for questions that can wait. They take no keys, so they never interrupt a performance.
class NoticeBar : public QWidget {
public:
    struct Choice {
        QString title;
        std::function<void()> run{};
    };
    struct Notice {
        QString text;
        std::vector<Choice> choices;
    };

    NoticeBar();

    /// The strip goes when a choice is made, when `context` is destroyed, or when the caller deletes it.
    QWidget* post(const Notice& notice, QObject* context);

protected:
    void childEvent(QChildEvent* event) override;

private:
    void showOldest();
};

} // namespace cordage

#pragma once

#include "gui/model/Lease.h"

#include <QObject>
#include <QTimer>

namespace cordage {

class Workspace;

/// Plays the opening of an example without opening it. It is computed aside, so the open patches and DSP are left
/// alone.
class Listener : public QObject {
    Q_OBJECT

public:
    Listener(Workspace& workspace, QObject* parent);

    /// What is playing or about to; empty for nothing.
    const QString& file() const { return file_; }
    /// Stops it if it is the one that plays.
    void toggle(const QString& file);
    void stop();

Q_SIGNALS:
    void changed();

private:
    Workspace& workspace_;
    QString file_;
    QTimer end_;
    Lease rendering_;
};

} // namespace cordage

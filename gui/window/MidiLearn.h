#pragma once

#include "core/protocol/Reports.h"

#include <QObject>

namespace cordage {

class EditorArea;
class Menus;

/// Ties a widget to the next MIDI controller that moves.
class MidiLearn : public QObject {
    Q_OBJECT

public:
    MidiLearn(Menus& menus, EditorArea& area);

Q_SIGNALS:
    void notice(const QString& text);

private:
    /// `view` is the canvas on which the user sees the widget.
    void learn(const Address& widget, const Address& view);
    void tie(const report::ControllerLearnt& learnt);

    EditorArea& area_;
};

} // namespace cordage

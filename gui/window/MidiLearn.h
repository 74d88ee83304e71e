#pragma once

#include "core/engine/Host.h"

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
    void learn(const Address& widget);
    void tie(const Address& widget, int channel, int controller);

    EditorArea& area_;
};

} // namespace cordage

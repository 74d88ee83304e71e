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
    /// The box that stores the tie: the widget's own or, with a key, that of an abstraction whose panel shows it.
    struct Keeper {
        Address box;
        std::string key{};
    };
    /// `view` is the canvas on which the user sees the widget.
    void learn(const Address& widget, const Address& view);
    void tie(const Keeper& keeper, int channel, int controller);

    EditorArea& area_;
};

} // namespace cordage

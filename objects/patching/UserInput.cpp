#include "core/engine/Engine.h"
#include "core/engine/Trust.h"
#include "core/engine/canvas/Canvas.h"
#include "core/engine/object/Name.h"
#include "core/message/AtomBuffer.h"
#include "objects/patching/Patching.h"

namespace cordage::objects {
namespace {

/// Listens to one of the names under which the editor reports the computer's keyboard.
class KeyListener : public Object {
public:
    KeyListener(const Setup& setup, const char* source) : Object(setup), subscription_(*this, Symbol(source)) {}

    static Class declareNumber(std::string_view name, std::string_view description, const char* source) {
        return Declare<KeyListener>(name, description, source)
            .on("float", "Comes from the editor.", [](KeyListener& self, double key) { self.outlet().send(key); })
            .outlet("key", "The key's character code, or 0 if it has none.");
    }

    static Class declareName() {
        return Declare<KeyListener>("keyname", "Reports by name each key that is pressed or released.", "#keyname")
            .on("list down name", "Comes from the editor.",
                [](KeyListener& self, double down, Symbol name) {
                    self.outlet(1).send(name);
                    self.outlet(0).send(down);
                })
            .outlet("down", "1 for a press and 0 for a release.")
            .outlet("name", "The key's name, such as a, Space, Up or Shift_L.");
    }

private:
    Subscription subscription_;
};

/// Asks the host for a file dialog. The answer is the gesture `callback PATH...`.
class FilePanel : public Object {
public:
    FilePanel(const Setup& setup, bool saves) : Object(setup), saves_(saves), mode_(toInt(setup.number(0))) {
        if (mode_ < 0 || mode_ > 2)
            mode_ = 0;
    }

    static Class declareOpen() {
        return withPorts(Declare<FilePanel>("openpanel", "Asks the user to choose a file or a folder.", false)
                             .argument("mode", Arg::Number, "0 for a file, 1 for a folder, 2 for several files."));
    }
    static Class declareSave() {
        Declare<FilePanel> type("savepanel", "Asks the user for the name of a file to write.", true);
        return withPorts(type);
    }

    void gesture(const Message& message) override {
        if (message.selector != "callback" || message.arguments.empty())
            return;
        for (const Atom& path : message.arguments)
            canvas().scope().permissions->choose(path.symbol().text());
        outlet().send(Message::simplest(message.arguments));
    }

private:
    static Class withPorts(Declare<FilePanel>& type) {
        return type.inlet("open", "Opens the dialog. The patch keeps running meanwhile.")
            .on("bang", "Starts in the usual folder.", [](FilePanel& self) { self.ask({}); })
            .on<&FilePanel::ask>("symbol", "Starts in this folder.")
            .outlet("path", "What was chosen. Nothing is sent if the user cancels.");
    }

    void ask(Symbol folder) {
        AtomBuffer arguments;
        if (!saves_)
            arguments.append(mode_);
        if (!folder.empty())
            arguments.append(folder);
        engine().host().request(*this, {Symbol(declaration().name), arguments});
    }

    bool saves_;
    int mode_;
};

} // namespace

void addUserInput(Registry& registry) {
    registry.add(KeyListener::declareNumber("key", "Reports each key that is pressed.", "#key"));
    registry.add(KeyListener::declareNumber("keyup", "Reports each key that is released.", "#keyup"));
    registry.add(KeyListener::declareName());
    registry.add(FilePanel::declareOpen());
    registry.add(FilePanel::declareSave());
}

} // namespace cordage::objects

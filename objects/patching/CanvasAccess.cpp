#include "core/engine/Engine.h"
#include "core/engine/canvas/Canvas.h"
#include "core/engine/data/StateKeeper.h"
#include "core/engine/object/LackOfMemory.h"
#include "objects/patching/CanvasController.h"
#include "objects/patching/EnclosingScope.h"
#include "objects/patching/Patching.h"

#include <utility>

namespace cordage::objects {
namespace {

class NameCanvas : public Object {
public:
    explicit NameCanvas(const Setup& setup)
        : Object(setup), subscription_(*this, setup.symbol(0)), publication_(*this, canvas(), setup.symbol(0)) {}

    static Class declare() {
        return Declare<NameCanvas>("namecanvas", "Gives its canvas another name, to which edits can be sent.")
            .argument("name", Arg::Symbol, "The name. With $0 in it, each copy of an abstraction has its own.");
    }

    void receiveByName(const Message& message) override { canvas().controller()->receiveByName(message); }

private:
    Subscription subscription_;
    Publication<Canvas> publication_;
};

class PdControl : public Object {
public:
    using Object::Object;

    static Class declare() {
        return Declare<PdControl>("pdcontrol", "Answers questions about the patch that it is in.")
            .inlet("in", "The questions. Level 0 is this file, 1 the file that uses it, and so on.")
            .on<&PdControl::sendFolder>("dir level file", "Sends the patch's folder, with a file name added if given.")
            .on("args level", "Sends the patch's arguments.",
                [](PdControl& self, int level) { self.outlet().sendList(enclosingScope(self, level).arguments); })
            .on("isvisible", "Sends 1 if this canvas's window is open, or else 0.",
                [](PdControl& self) { self.outlet().send(self.controller().isVisible() ? 1.0 : 0.0); })
            .on("browse address", "Opens a web page or a file in the program that suits it.",
                [](PdControl& self, const Message& message) { self.engine().host().request(self, message); })
            .on("sendcanvas message...", "Sends the message to this canvas.",
                [](PdControl& self, AtomSpan words) { self.controller().receiveByName(Message::from(words)); })
            .outlet("answer", "The answer.");
    }

private:
    CanvasController& controller() const { return static_cast<CanvasController&>(*canvas().controller()); }

    void sendFolder(int level, Symbol file) {
        outlet().send(Symbol(enclosingScope(*this, level).folder() + (file.empty() ? "" : "/") + file.string()));
    }
};

class SaveState : public Object, public StateKeeper {
public:
    using Object::Object;

    static Class declare() {
        return Declare<SaveState>("savestate", "Keeps an abstraction's settings in the patch that uses it.")
            .inlet("state", "The lists to save, in answer to the right outlet.")
            .on<&SaveState::take>("list", "Is saved with this copy of the abstraction.")
            .outlet("restored", "The saved lists, when the patch loads and before any loadbang.")
            .outlet("saving", "A bang when the patch is being saved.");
    }

    std::vector<Atoms> collectState() override {
        std::vector<Atoms> lists;
        std::vector<Atoms>* const outer = std::exchange(collected_, &lists);
        survivingLackOfMemory(*this, [this] { outlet(1).bang(); });
        collected_ = outer;
        return lists;
    }
    void restoreState(AtomSpan list) override { outlet(0).sendList(list); }

private:
    void take(AtomSpan list) {
        if (collected_ == nullptr)
            return error("lists are kept only while the patch is being saved, in answer to the right outlet");
        collected_->emplace_back(list.begin(), list.end());
    }

    std::vector<Atoms>* collected_ = nullptr;
};

class PathDeclaration : public Object {
public:
    explicit PathDeclaration(const Setup& setup) : Object(setup) { canvas().scope().declare(setup.flags); }

    static Class declare() {
        return Declare<PathDeclaration>("declare", "Names more folders in which to look for abstractions and files.")
            .flag("-path folder", "A folder beside the patch, or else in one of the user's folders.")
            .flag("-stdpath folder", "A folder in one of the user's folders.")
            .flag("-lib name", "Is accepted, but a binary external cannot be loaded.")
            .flag("-stdlib name", "The same.");
    }
};

} // namespace

void addCanvasAccess(Registry& registry) {
    registry.add(NameCanvas::declare());
    registry.add(PdControl::declare());
    registry.add(SaveState::declare());
    registry.add(PathDeclaration::declare());
}

} // namespace cordage::objects

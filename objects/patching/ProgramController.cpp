#include "core/engine/Trust.h"
#include "core/engine/Watchdog.h"
#include "core/engine/canvas/Canvas.h"
#include "core/engine/compiled/CompiledObjects.h"
#include "core/engine/object/Name.h"
#include "core/engine/signal/SignalEngine.h"
#include "core/patch/PatchFile.h"
#include "objects/flow/MessageTracer.h"
#include "objects/patching/Patching.h"

namespace cordage::objects {
namespace {

class ProgramController : public Object {
public:
    using Object::Object;

    static Class declare() {
        using Self = ProgramController;
        return Declare<Self>("#pd", "What the program does with messages sent to the name pd.")
            .hidden()
            .on<&Self::switchDsp>("dsp on", "Starts or stops computing signals.")
            .on<&Self::open>("open file folder once", "Opens a patch. With 1, one that is open already is only shown.")
            .on<&Self::create>("menunew file folder", "Opens an empty patch that will be saved under this name.")
            .on("compatibility version", "Gives the results of an older Pd where they differ, as in 0.47.",
                [](Self& self, double version) { self.engine().setCompatibility(version); })
            .on("set-tracing on", "Lets [trace] work. Messages are slower meanwhile.",
                [](Self& self, double on) { self.engine().service<Tracer>().enable(on != 0); })
            .on("loop-limit seconds", "How long a loop may run with no time passing; 5 at first. 0 is for ever.",
                [](Self& self, double seconds) { self.engine().service<Watchdog>().setLimit(seconds); })
            .on<&Self::addToPath>("add-to-path folder", "Adds a folder to search, until the program ends.")
            .on<&Self::askHost>("fast-forward milliseconds", "Runs for this long as fast as it can, unheard.")
            .on<&Self::quit>("quit status", "Ends the program.")
            .on<&Self::askHost>("verifyquit", "Ends the program, after asking about unsaved changes.");
    }

private:
    static std::string pathOf(Symbol file, Symbol folder) {
        const std::filesystem::path path = std::filesystem::path(folder.text()) / file.text();
        std::error_code ignored;
        return std::filesystem::absolute(path, ignored).lexically_normal().string();
    }

    void askHost(const Message& message) { engine().host().request(*this, message); }

    void quit(const Message& message) {
        askHost(message);
        engine().dispatchState().halt();
    }

    void switchDsp(AtomSpan state) {
        if (!state.empty())
            engine().signals().setOn(state[0].number() != 0);
    }

    void open(Symbol file, Symbol folder, double once) {
        const std::string path = pathOf(file, folder);
        for (const auto& patch : engine().patches()) {
            if (once != 0 && patch->scope().file == path) {
                const Atom shown(1);
                return patch->controller()->receiveByName({Symbol("vis"), {&shown, 1}});
            }
        }
        try {
            engine().openFile(path, {}, Permissions::forFileOpenedByMessage(path, engine())).loadbang();
        } catch (const std::runtime_error& failure) {
            error("{}", failure.what());
        }
    }

    void create(Symbol file, Symbol folder) {
        const std::string path = pathOf(file, folder);
        if (file.empty() || path.empty())
            return error("'menunew' needs a file name and a folder");
        engine().open({}, path, {}, Permissions::forFileOpenedByMessage(path, engine()));
    }

    void addToPath(Symbol folder) {
        std::vector<std::string> paths = engine().settings().searchPaths;
        if (folder.empty() || std::ranges::find(paths, folder.text()) != paths.end())
            return;
        paths.push_back(folder.string());
        engine().service<FoldersFromPatches>().folders.insert(folder.string());
        engine().setSearchPaths(std::move(paths));
    }

    Subscription subscription_{*this, Symbol("pd")};
};

} // namespace

void addProgramController(Registry& registry) {
    registry.add(ProgramController::declare());
}

} // namespace cordage::objects

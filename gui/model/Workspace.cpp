#include "gui/model/Workspace.h"

#include "core/engine/Canvas.h"
#include "core/engine/Engine.h"
#include "core/engine/LiveEngine.h"
#include "core/engine/Name.h"
#include "core/engine/Reload.h"
#include "core/engine/SignalEngine.h"
#include "core/engine/Trust.h"
#include "core/engine/files/Relocation.h"
#include "core/message/Text.h"
#include "core/patch/PatchFile.h"
#include "core/patch/TrustedFiles.h"
#include "gui/link/Addresses.h"
#include "gui/link/EngineLink.h"
#include "gui/link/StateQuestions.h"
#include "gui/model/CanvasModel.h"
#include "gui/model/ConsoleLog.h"
#include "gui/model/Debugger.h"
#include "gui/model/DocumentSync.h"
#include "gui/model/PatchTrust.h"
#include "gui/model/SaveNotes.h"
#include "objects/Builtins.h"

#include "gui/model/Catalogue.h"
#include <QDir>
#include <QFileInfo>
#include <deque>
#include <map>
#include <set>

namespace cordage {
namespace {

constexpr int millisecondsToOpen = 120'000;
constexpr int millisecondsForState = 10'000;
constexpr std::chrono::milliseconds longestSilence(2000);
constexpr std::chrono::milliseconds longestWaitToOpen(1000);

} // namespace

/// A patch that the engine has been asked to open.
struct Opening {
    Patch patch;
    QString runsAs;
    QString file;
    Workspace::WhenOpen then;
    Workspace::Loadbang loadbang = Workspace::Loadbang::Send;
    bool isNew = false;
    /// Where it is in the engine, whose thread writes this. It stays empty if the engine fails.
    std::shared_ptr<std::optional<Address>> root = std::make_shared<std::optional<Address>>();
};

struct Workspace::State {
    State(Workspace& owner, const EngineSettings& settings)
        : self(owner), link(builtinObjects(), settings, events()), debugger(link) {
        catalogue.setUserFolders(settings.searchPaths);
    }

    EngineEvents events();
    Patch read(const QString& file);
    std::shared_ptr<Document> start(Opening opening);
    std::shared_ptr<Document> finishOpening(const std::shared_ptr<std::optional<Address>>& root);
    template <class Event, class Handler> std::function<void(Event)> afterOpenings(Handler handler);
    DocumentSync& keep(std::shared_ptr<Document> document);
    std::shared_ptr<Document> documentAt(const Address& root) const;
    void forget(Address root);
    StateReport askForState(const Document& document, std::function<StateReport(Engine&)> question);
    StateReport askForState(const Document& document);
    void reloadCopiesOf(const QString& file, const Document* spared);
    void show(std::vector<ConsoleLine> lines);

    Workspace& self;
    Catalogue catalogue{builtinObjects()};
    ConsoleLog console;
    EngineLink link;
    Debugger debugger;
    /// For the top-level patches, and for the copies of abstractions that are shown or have been edited.
    std::vector<std::unique_ptr<DocumentSync>> syncs;
    std::vector<std::shared_ptr<Document>> documents;
    std::map<std::pair<int, CanvasPath>, std::weak_ptr<CanvasModel>> canvases;
    /// The patches that the editor has opened, until the engine announces them.
    std::set<int> started;
    std::vector<Opening> openings;
    /// What the engine has said meanwhile, which may be about a patch that has no document yet.
    std::deque<std::function<void()>> heldEvents;
    int untitledCount = 0;
    bool isDspOn = false;
    bool isProfiling = false;
};

template <class Event, class Handler> std::function<void(Event)> Workspace::State::afterOpenings(Handler handler) {
    return [this, handler](Event event) {
        if (openings.empty() && heldEvents.empty())
            handler(event);
        else
            heldEvents.emplace_back([handler, event = std::move(event)] { handler(event); });
    };
}

EngineEvents Workspace::State::events() {
    const auto adopt = [this](const EngineEvents::OpenedPatch& patch) {
        if (started.erase(patch.root.patch) > 0)
            return;
        const QString file = QString::fromStdString(patch.file);
        const QFileInfo info(file);
        auto document = std::make_shared<Document>(Patch(), info.exists() ? file : QString(), file, patch.root);
        keep(document).fetchSnapshot();
        documents.push_back(document);
        Q_EMIT self.opened(*document);
    };
    return {afterOpenings<EngineEvents::OpenedPatch>(adopt),
            afterOpenings<Address>([this](const Address& root) { forget(root); }),
            afterOpenings<EngineEvents::Request>(
                [this](const EngineEvents::Request& request) { Q_EMIT self.requested(request.from, request.message); }),
            [this](bool on) {
                if (on != std::exchange(isDspOn, on))
                    Q_EMIT self.dspChanged(on);
            }};
}

Patch Workspace::State::read(const QString& file) {
    LoadedPatch loaded = loadPatch(file.toStdString());
    for (const std::string& warning : loaded.warnings)
        console.add({false, warning});
    return std::move(loaded.patch);
}

/// The patch is built in silence, and gets its loadbang once its document is there to follow what that does.
std::shared_ptr<Document> Workspace::State::start(Opening opening) {
    const std::string name = opening.runsAs.toStdString();
    const auto permissions = Permissions::forFile(name, opening.isNew || isTrustedFile(name));
    const auto root = opening.root;
    link.post([name, permissions, root, copy = std::make_shared<Patch>(opening.patch)](Engine& engine, EditorHost&) {
        permissions->isTrusted |= engine.settings().trustsPatches;
        const Canvas& canvas = engine.open(std::move(*copy), name, {}, permissions);
        engine.signals().setLeftOut(canvas, true);
        *root = canvas.address();
    });
    const auto reached = [](Engine&) { return true; };
    link.ask(reached, &self, [this, root](bool) {
        finishOpening(root);
        while (openings.empty() && !heldEvents.empty()) {
            const auto event = std::move(heldEvents.front());
            heldEvents.pop_front();
            event();
        }
    });

    const bool mayOpenLater = opening.then != nullptr;
    const int patience = !mayOpenLater ? millisecondsToOpen : self.isStuck() ? 0 : int{longestWaitToOpen.count()};
    const QString shortName = QFileInfo(opening.runsAs).fileName();
    openings.push_back(std::move(opening));
    if (link.call(reached, patience)) {
        if (auto document = finishOpening(root))
            return document;
        throw FileError(name + ": the engine could not open the patch");
    }
    if (!mayOpenLater)
        throw FileError(name + ": the engine is too busy to open the patch");
    Q_EMIT self.openingDelayed(shortName);
    return nullptr;
}

/// Does nothing the second time.
std::shared_ptr<Document> Workspace::State::finishOpening(const std::shared_ptr<std::optional<Address>>& root) {
    const auto found = std::ranges::find(openings, root, &Opening::root);
    if (found == openings.end())
        return nullptr;
    Opening opening = std::move(*found);
    openings.erase(found);
    if (!*root) {
        console.add({true, opening.runsAs.toStdString() + ": the engine could not open the patch"});
        return nullptr;
    }
    started.insert((*root)->patch);
    auto document = std::make_shared<Document>(std::move(opening.patch), opening.file, opening.runsAs, **root);
    keep(document);
    documents.push_back(document);
    link.post([root = **root, loadbang = opening.loadbang](Engine& engine, EditorHost&) {
        Canvas* canvas = engine.findCanvas(root);
        if (canvas == nullptr)
            return;
        engine.signals().setLeftOut(*canvas, false);
        if (loadbang == Loadbang::Send)
            canvas->loadbang();
    });
    Q_EMIT self.opened(*document);
    if (opening.then)
        opening.then(document);
    return document;
}

DocumentSync& Workspace::State::keep(std::shared_ptr<Document> document) {
    QObject::connect(document.get(), &Document::refused, &self, [this](const QString& cause) {
        console.add({true, "the change no longer fits the patch: " + cause.toStdString()});
    });
    DocumentSync& sync = *syncs.emplace_back(std::make_unique<DocumentSync>(link, std::move(document)));
    QObject::connect(&sync, &DocumentSync::gone, &self, [this, gone = &sync] {
        std::erase_if(syncs, [&](const auto& known) { return known.get() == gone; });
    });
    Q_EMIT self.documentMade(*sync.document());
    return sync;
}

std::shared_ptr<Document> Workspace::State::documentAt(const Address& root) const {
    const auto found = std::ranges::find_if(syncs, [&](const auto& sync) { return sync->document()->root() == root; });
    return found != syncs.end() ? (*found)->document() : nullptr;
}

void Workspace::State::forget(Address root) {
    const auto document = documentAt(root);
    if (!document)
        return;
    std::erase(documents, document);
    std::erase_if(syncs, [&](const auto& sync) { return isWithin(sync->document()->root(), root); });
    debugger.clearWithin(root);
    Q_EMIT self.closing(*document);
}

StateReport Workspace::State::askForState(const Document& document, std::function<StateReport(Engine&)> question) {
    // Gathering may take long, so the engine first has to show that it is listening at all.
    const auto patience = debugger.isPaused() ? longestSilence : longestSilence - link.silence();
    if (patience.count() > 0 && link.call([](Engine&) { return true; }, static_cast<int>(patience.count())))
        if (auto answer = link.call(std::move(question), millisecondsForState))
            return std::move(*answer);
    console.add({false, document.name().toStdString() + ": the engine is busy, so arrays and widgets have the values "
                                                        "that they had when they were last saved or drawn"});
    return {};
}

StateReport Workspace::State::askForState(const Document& document) {
    return askForState(document, [root = document.root()](Engine& engine) { return reportState(engine, root); });
}

/// Copies with edits of their own stay too, and find that their file has changed.
void Workspace::State::reloadCopiesOf(const QString& file, const Document* spared) {
    std::vector<Address> staying;
    for (const auto& sync : syncs)
        if (const auto& document = sync->document(); document.get() == spared || document->isModified())
            staying.push_back(document->root());
    link.post(
        [name = file.toStdString(), staying](Engine& engine, EditorHost&) { reloadCopies(engine, name, staying); });
}

/// A patch that has no file is cited by its name alone.
void Workspace::State::show(std::vector<ConsoleLine> lines) {
    for (ConsoleLine& line : lines)
        if (const auto document = line.place.empty() ? nullptr : documentAt({line.box.patch});
            document && document->file().isEmpty())
            if (const std::size_t at = (line.place + ':').find('/' + document->name().toStdString() + ':');
                at != std::string::npos)
                line.place.erase(0, at + 1);
    console.append(lines);
}

Workspace::Workspace() : Workspace(EngineSettings()) {}

Workspace::Workspace(const EngineSettings& settings) : state_(std::make_unique<State>(*this, settings)) {
    connect(&state_->link, &EngineLink::linesArrived, this,
            [this](const std::vector<ConsoleLine>& lines) { state_->show(lines); });
}

Workspace::~Workspace() = default;

std::shared_ptr<Document> Workspace::open(const QString& file, Loadbang loadbang, WhenOpen then) {
    const QFileInfo info(file);
    const auto isThatFile = [&](const QString& other) {
        return info.exists() && !other.isEmpty() && QFileInfo(other) == info;
    };
    if (const auto known = std::ranges::find_if(state_->documents, isThatFile, &Document::file);
        known != state_->documents.end()) {
        auto document = *known;
        if (then)
            then(document);
        return document;
    }
    if (then && std::ranges::any_of(state_->openings, isThatFile, &Opening::file)) {
        Q_EMIT openingDelayed(info.fileName());
        return nullptr;
    }
    const QString path = info.absoluteFilePath();
    return state_->start({state_->read(path), path, path, std::move(then), loadbang});
}

std::shared_ptr<Document> Workspace::openCopy(const QString& file, WhenOpen then) {
    const QString path = QFileInfo(file).absoluteFilePath();
    return state_->start({state_->read(path), path, {}, std::move(then)});
}

std::shared_ptr<Document> Workspace::create(Patch patch, const QString& folder, WhenOpen then) {
    const QString name = QDir(folder).absoluteFilePath(QString("Untitled-%1").arg(++state_->untitledCount));
    return state_->start({std::move(patch), name, {}, std::move(then), Loadbang::Send, true});
}

std::shared_ptr<Document> Workspace::resume(Patch patch, const QString& runsAs, const QString& file, WhenOpen then) {
    return state_->start({std::move(patch), runsAs, file, std::move(then)});
}

void Workspace::reload(Document& document) {
    const QString file = document.file();
    Patch patch = state_->read(file);
    document.markModified(false);
    if (document.isAbstraction()) {
        Q_EMIT reverting(document);
    } else {
        close(document);
        resume(std::move(patch), file, file, whenever);
    }
    state_->reloadCopiesOf(file, nullptr);
}

void Workspace::close(const Document& document) {
    link().post([root = document.root()](Engine& engine, EditorHost&) {
        if (Canvas* canvas = engine.findCanvas(root))
            engine.close(*canvas);
    });
    state_->forget(document.root());
}

const std::vector<std::shared_ptr<Document>>& Workspace::documents() const {
    return state_->documents;
}

std::vector<std::shared_ptr<Document>> Workspace::allDocuments() const {
    std::vector<std::shared_ptr<Document>> all;
    std::ranges::transform(state_->syncs, std::back_inserter(all), &DocumentSync::document);
    return all;
}

std::vector<std::shared_ptr<Document>> Workspace::modifiedAbstractions(const Address& within) const {
    std::vector<std::shared_ptr<Document>> found;
    for (const auto& sync : state_->syncs)
        if (const auto& document = sync->document();
            document->isAbstraction() && document->isModified() && isWithin(document->root(), within))
            found.push_back(document);
    return found;
}

void Workspace::revert(const Document& abstraction) {
    Q_EMIT reverting(abstraction);
    link().post([root = abstraction.root()](Engine& engine, EditorHost&) {
        if (const Canvas* canvas = engine.findCanvas(root); canvas != nullptr && canvas->owner() != nullptr)
            cordage::reload(*canvas->owner());
    });
}

std::shared_ptr<CanvasModel> Workspace::canvas(const Address& address) {
    if (auto known = state_->canvases[{address.patch, address.path}].lock())
        return known;
    std::erase_if(state_->canvases, [](const auto& entry) { return entry.second.expired(); });
    std::erase_if(state_->syncs, [](const auto& sync) {
        return sync->document().use_count() == 1 && !sync->document()->isModified();
    });
    auto model = std::make_shared<CanvasModel>(*this, address);
    state_->canvases[{address.patch, address.path}] = model;
    return model;
}

Patch Workspace::withState(const Document& document) {
    StateReport report = state_->askForState(document);
    return report.whole ? std::move(*report.whole) : document.knownState()->addedTo(document.patch());
}

Patch Workspace::withState(const Document& document, const CanvasPath& canvas, const std::vector<BoxId>& boxes) {
    std::vector<CanvasPath> paths(boxes.size(), canvas);
    for (std::size_t index = 0; index < boxes.size(); ++index)
        paths[index].push_back(boxes[index]);
    StateReport report = state_->askForState(
        document, [root = document.root(), paths](Engine& engine) { return reportState(engine, root, paths); });
    report.copysOwn.clear();
    const KnownState known = document.knownState()->updated(document.patch(), std::move(report));
    const Patch* found = known.with.canvas(canvas);
    return found != nullptr ? *found : Patch();
}

void Workspace::save(Document& document, const QString& file, Panel panel) {
    const QString path = QFileInfo(file).absoluteFilePath();
    StateReport report = state_->askForState(document);
    if (panel == Panel::BecomesDefault)
        report.copysOwn.clear();
    const bool leavesSettings = !report.copysOwn.empty();
    KnownState written = document.knownState()->updated(document.patch(), std::move(report));
    const Relocation relocation =
        relocateFiles(written.with, document.runsAs().toStdString(), path.toStdString(), registry());
    if (relocation.declaration)
        written.with.boxes.push_back(*relocation.declaration);
    savePatch(written.with, path.toStdString());
    if (const std::string note = relocation.describe(); !note.empty())
        console().add({false, QFileInfo(path).fileName().toStdString() + ": " + note});
    for (const std::string& note : notesOnSaving(document, written.with, path, leavesSettings))
        console().add({false, note});
    if (const auto parent = leavesSettings ? documentHolding(parentOf(document.root())) : nullptr;
        parent && formatOf(parent->name().toStdString()) != PatchFormat::Pd)
        parent->markModified(true);
    passTrustToFile(*this, document, path);
    // The live copy of an abstraction stays what its box names.
    const bool isCopy = document.isAbstraction() && QFileInfo(path) != QFileInfo(document.file());
    if (!document.isAbstraction() && path != document.file()) {
        if (relocation.declaration) {
            document.edit({{}, {edit::InsertBox{*relocation.declaration}}}, "Declare Folders");
            written.without = document.patch();
        }
        link().post([root = document.root(), name = path.toStdString(), relocation](Engine& engine, EditorHost&) {
            if (Canvas* canvas = engine.findCanvas(root))
                moveLivePatch(*canvas, name, relocation);
        });
    }
    state_->reloadCopiesOf(path, isCopy ? nullptr : &document);
    if (isCopy)
        return;
    document.learnState(std::move(written));
    document.markSaved(path);
    Q_EMIT saved(document);
}

bool Workspace::isStuck() const {
    return !debugger().isPaused() && link().silence() > longestSilence;
}

bool Workspace::settle(int milliseconds) {
    return link().settle(milliseconds);
}

bool Workspace::isDspOn() const {
    return state_->isDspOn;
}

void Workspace::setDspOn(bool on) {
    link().post([on](Engine& engine, EditorHost&) { engine.signals().setOn(on); });
}

bool Workspace::isProfiling() const {
    return state_->isProfiling;
}

void Workspace::setProfiling(bool on) {
    if (on == std::exchange(state_->isProfiling, on))
        return;
    link().post([on](Engine& engine, EditorHost& host) { host.setProfiling(engine, on); });
    Q_EMIT profilingChanged(on);
}

void Workspace::gesture(const Address& box, Atoms message) {
    play(box, [message = std::move(message)](Object& object) { object.gesture(Message::from(message)); });
}

void Workspace::play(const Address& box, std::function<void(Object&)> work) {
    auto play = [box, work = std::move(work)](Engine& engine) {
        if (Object* object = engine.findObject(box))
            work(*object);
    };
    // The engine's own queue waits for a pause to end, so a key's release cannot overtake its paused press.
    if (debugger().isPaused())
        link().live().post(std::move(play));
    else
        link().post([play = std::move(play)](Engine& engine, EditorHost&) { play(engine); });
}

void Workspace::sendText(const QString& text) {
    link().post([words = parseAtoms(text.toStdString())](Engine& engine, EditorHost& host) {
        std::optional<Symbol> name;
        for (auto begin = words.begin(); begin != words.end();) {
            const auto end = std::find_if(begin, words.end(), [](const Atom& atom) { return atom.isSeparator(); });
            AtomSpan message(begin, end);
            if (!name && !message.empty()) {
                name = Symbol(plainText(message.front()));
                message = after(message, 1);
            }
            // Names such as #key are the editor's own, and often have no listener.
            if (name && !engine.name(*name).send(Message::from(message)) && !name->text().starts_with('#'))
                host.report({true, "nothing receives '" + name->string() + "'"});
            if (end == words.end())
                break;
            if (end->kind() == Atom::Kind::Semicolon)
                name.reset();
            begin = end + 1;
        }
    });
}

const Registry& Workspace::registry() const {
    return builtinObjects();
}

Catalogue& Workspace::catalogue() const {
    return state_->catalogue;
}

EngineLink& Workspace::link() const {
    return state_->link;
}

ConsoleLog& Workspace::console() const {
    return state_->console;
}

Debugger& Workspace::debugger() const {
    return state_->debugger;
}

std::shared_ptr<Document> Workspace::documentHolding(const Address& canvas) const {
    for (const auto& sync : state_->syncs) {
        const auto& document = sync->document();
        if (isWithin(canvas, document->root()) && document->patch().canvas(pathBelow(canvas, document->root())))
            return document;
    }
    return nullptr;
}

std::shared_ptr<Document> Workspace::abstractionAt(const Address& root, const std::string& file, const Patch& patch) {
    if (auto known = state_->documentAt(root))
        return known;
    const QString path = QString::fromStdString(file);
    auto document = std::make_shared<Document>(patch, path, path, root);
    // It may have changed itself since `patch` was taken.
    state_->keep(document).fetchSnapshot();
    return document;
}

} // namespace cordage

#include "gui/model/Workspace.h"

#include "core/message/Text.h"
#include "core/protocol/Addresses.h"
#include "gui/model/CanvasModel.h"
#include "gui/model/ConsoleLog.h"
#include "gui/model/Debugger.h"
#include "gui/model/DocumentSync.h"
#include "gui/model/ServerLink.h"

#include "gui/model/Catalogue.h"
#include "gui/model/Opener.h"
#include "gui/model/Saver.h"
#include "gui/model/StateFetcher.h"
#include <QFileInfo>
#include <map>

namespace cordage {

struct Workspace::State {
    State(Workspace& owner, const ServerSettings& settings) : self(owner), link(settings) {}

    DocumentSync& keep(std::shared_ptr<Document> document);
    std::shared_ptr<Document> documentAt(const Address& root) const;
    void show(std::vector<ConsoleLine> lines);

    Workspace& self;
    ConsoleLog console;
    ServerLink link;
    Catalogue catalogue{link};
    Debugger debugger{link};
    std::optional<Opener> opener;
    StateFetcher states{self};
    Saver saver{self};
    /// For the top-level patches, and for the copies of abstractions that are shown or have been edited.
    std::vector<std::unique_ptr<DocumentSync>> syncs;
    std::vector<std::shared_ptr<Document>> documents;
    std::map<std::pair<int, CanvasPath>, std::weak_ptr<CanvasModel>> canvases;
    bool isDspOn = false;
    bool isProfiling = false;
};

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

/// A patch that has no file is cited by its name alone. Its first errors may come before its document does.
void Workspace::State::show(std::vector<ConsoleLine> lines) {
    for (ConsoleLine& line : lines) {
        const QString cited = QString::fromStdString(line.place.substr(0, line.place.find(": ")));
        const auto document = cited.isEmpty() ? nullptr : documentAt({line.box.patch});
        if (document ? document->file().isEmpty() && QFileInfo(cited).fileName() == document->name()
                     : opener->isOpening(cited) && !QFileInfo::exists(cited))
            line.place.erase(0, cited.toStdString().rfind('/') + 1);
    }
    console.append(lines);
}

Workspace::Workspace(const ServerSettings& settings) : state_(std::make_unique<State>(*this, settings)) {
    state_->opener.emplace(*this);
    catalogue().setUserFolders(settings.searchPaths);
    link().listen<report::Console>(this, [this](const report::Console& news) { state_->show(news.lines); });
    link().listen<report::Failed>(this, [this](const report::Failed& failure) {
        console().add({true, failure.cause});
    });
    link().listen<report::DspChanged>(this, [this](report::DspChanged dsp) {
        if (dsp.isOn != std::exchange(state_->isDspOn, dsp.isOn))
            Q_EMIT dspChanged(dsp.isOn);
    });
    link().deliver();
}

Workspace::~Workspace() = default;

void Workspace::add(const std::shared_ptr<Document>& document, Known known) {
    DocumentSync& sync = state_->keep(document);
    if (known == Known::ToBeFetched)
        sync.fetchSnapshot();
    state_->documents.push_back(document);
}

void Workspace::forget(const Address& root) {
    const auto document = state_->documentAt(root);
    if (!document)
        return;
    std::erase(state_->documents, document);
    std::erase_if(state_->syncs, [&](const auto& sync) { return isWithin(sync->document()->root(), root); });
    debugger().clearWithin(root);
    Q_EMIT closing(*document);
}

void Workspace::close(const Document& document) {
    const Address root = document.root();
    link().send(request::Close{root});
    forget(root);
}

void Workspace::reloadCopiesOf(const QString& file, const Document* spared) {
    std::vector<Address> staying;
    for (const auto& sync : state_->syncs)
        if (const auto& document = sync->document(); document.get() == spared || document->isModified())
            staying.push_back(document->root());
    link().send(request::ReloadCopies{file.toStdString(), std::move(staying)});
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
    link().send(request::Revert{abstraction.root()});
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

bool Workspace::isStuck() const {
    return !debugger().isPaused() && link().status().silence > static_cast<double>(longestSilence.count());
}

bool Workspace::settle(int milliseconds) {
    return link().settle(milliseconds);
}

bool Workspace::isDspOn() const {
    return state_->isDspOn;
}

void Workspace::setDspOn(bool on) {
    link().send(request::SetDsp{on});
}

bool Workspace::isProfiling() const {
    return state_->isProfiling;
}

void Workspace::setProfiling(bool on) {
    if (on == std::exchange(state_->isProfiling, on))
        return;
    link().send(request::SetProfiling{on});
    Q_EMIT profilingChanged(on);
}

void Workspace::gesture(const Address& box, Atoms message) {
    link().send(request::Gesture{box, std::move(message)});
}

void Workspace::sendText(const QString& text) {
    link().send(request::SendByName{parseAtoms(text.toStdString())});
}

Opener& Workspace::opener() const {
    return *state_->opener;
}

Saver& Workspace::saver() const {
    return state_->saver;
}

StateFetcher& Workspace::states() const {
    return state_->states;
}

Catalogue& Workspace::catalogue() const {
    return state_->catalogue;
}

ServerLink& Workspace::link() const {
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

#pragma once

#include "core/engine/Host.h"
#include "core/patch/Patch.h"

#include <QObject>

namespace cordage {

class CanvasModel;
class Catalogue;
class ConsoleLog;
class Debugger;
class Document;
class EngineLink;
class Registry;
struct EngineSettings;

/// The open patches and the engine that runs them. It must outlive every CanvasModel and Probe.
class Workspace : public QObject {
    Q_OBJECT

public:
    /// It starts with no audio or MIDI device, and with DSP off.
    Workspace();
    explicit Workspace(const EngineSettings& settings);
    ~Workspace() override;

    enum class Loadbang { Send, Skip };
    /// Given to one of the next four, it is called when the patch is open. They then wait only a moment for a busy
    /// engine, after which they return null and the patch opens later.
    using WhenOpen = std::function<void(const std::shared_ptr<Document>&)>;
    /// For when opened() is all that the caller needs.
    static void whenever(const std::shared_ptr<Document>& /*document*/) {}
    /// Reads a file and starts it, unless it is open already. Throws FileError.
    std::shared_ptr<Document> open(const QString& file, Loadbang loadbang = Loadbang::Send, WhenOpen then = {});
    /// The same, but the document has no file, so saving it cannot change the original.
    std::shared_ptr<Document> openCopy(const QString& file, WhenOpen then = {});
    /// A patch that has never been saved, and is trusted. It finds files in `folder`, or else in the current one.
    std::shared_ptr<Document> create(Patch patch = {}, const QString& folder = {}, WhenOpen then = {});
    /// A patch that was not read from its `file`, which may be empty. See Document::runsAs.
    std::shared_ptr<Document> resume(Patch patch, const QString& runsAs, const QString& file, WhenOpen then = {});
    /// Drops the edits, and reads the file again for every live copy of it. Throws FileError, with nothing changed.
    void reload(Document& document);
    void close(const Document& document);
    /// The top-level patches, oldest first.
    const std::vector<std::shared_ptr<Document>>& documents() const;
    /// Those, and the copies of abstractions that are shown or have been edited.
    std::vector<std::shared_ptr<Document>> allDocuments() const;
    /// The copies of abstractions at or below an address that have been edited and not saved.
    std::vector<std::shared_ptr<Document>> modifiedAbstractions(const Address& within) const;
    /// Loads the copy of an abstraction afresh, which drops its edits.
    void revert(const Document& abstraction);

    /// The model of a canvas. That of a document's top canvas is canvas(document.root()).
    std::shared_ptr<CanvasModel> canvas(const Address& address);

    /// The document with what only the engine knows, such as the contents of arrays. A stuck engine's last answer
    /// stands in for a new one.
    Patch withState(const Document& document);
    /// The same for one canvas of it, in which only these boxes get their data.
    Patch withState(const Document& document, const CanvasPath& canvas, const std::vector<BoxId>& boxes);
    /// In a copy of an abstraction, what is set on the panel stays with the copy, unless it is asked for as the
    /// default.
    enum class Panel { StaysWithCopy, BecomesDefault };
    /// Writes the file, in the format of its extension, and reloads every other live copy of it. In a new folder,
    /// the files that it uses stay within its reach. The console says how. Throws FileError.
    void save(Document& document, const QString& file, Panel panel = Panel::StaysWithCopy);

    /// Waits until the engine has done all that it was asked, and delivers what it has to say. Returns false if the
    /// engine is still busy after the time allowed.
    bool settle(int milliseconds = 5000);

    /// The engine has been at one thing for seconds, as in an endless loop.
    bool isStuck() const;

    bool isDspOn() const;
    void setDspOn(bool on);
    bool isProfiling() const;
    void setProfiling(bool on);
    /// Object::gesture, with the atoms read as a message box reads them.
    void gesture(const Address& box, Atoms message);
    /// Has the engine's thread work a box, in its turn among the gestures.
    void play(const Address& box, std::function<void(Object&)> work);
    /// Text as in a message box after a semicolon: a name, then the message.
    void sendText(const QString& text);

    const Registry& registry() const;
    Catalogue& catalogue() const;
    EngineLink& link() const;
    ConsoleLog& console() const;
    Debugger& debugger() const;

    /// For CanvasModel: the document that holds a canvas, if the editor has it.
    std::shared_ptr<Document> documentHolding(const Address& canvas) const;
    /// For CanvasModel: the document of one live copy of an abstraction, made from `patch` if it is not there yet.
    std::shared_ptr<Document> abstractionAt(const Address& root, const std::string& file, const Patch& patch);

Q_SIGNALS:
    /// Any of allDocuments(), before opened().
    void documentMade(cordage::Document& document);
    void opened(cordage::Document& document);
    /// The patch of this name will be opened once the engine gets to it.
    void openingDelayed(const QString& name);
    void saved(cordage::Document& document);
    void reverting(const cordage::Document& abstraction);
    void closing(cordage::Document& document);
    void dspChanged(bool on);
    void profilingChanged(bool on);
    /// Host::request. `from` is the box that asks; when a canvas itself asks, it is that canvas's address.
    void requested(const cordage::Address& from, const cordage::Atoms& message);

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace cordage

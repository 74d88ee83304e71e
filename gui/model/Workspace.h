#pragma once

#include "core/protocol/Values.h"

#include <QObject>
#include <chrono>

namespace cordage {

class CanvasModel;
class Catalogue;
class ConsoleLog;
class Debugger;
class Document;
class ServerLink;
class Opener;
class Saver;
class StateFetcher;

/// The open documents, and the way to the server that runs them. It must outlive every CanvasModel and Probe.
class Workspace : public QObject {
    Q_OBJECT

public:
    /// It starts with no audio or MIDI device, and with DSP off.
    explicit Workspace(const ServerSettings& settings = {});
    ~Workspace() override;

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

    /// Waits until the engine has done all that it was asked, and delivers what it has to say. Returns false if the
    /// engine is still busy after the time allowed.
    bool settle(int milliseconds = 5000);

    static constexpr std::chrono::milliseconds longestSilence{2000};
    /// The engine has been at one thing for seconds, as in an endless loop.
    bool isStuck() const;

    bool isDspOn() const;
    void setDspOn(bool on);
    bool isProfiling() const;
    void setProfiling(bool on);
    /// Object::gesture, with the atoms read as a message box reads them.
    void gesture(const Address& box, Atoms message);
    /// Text as in a message box after a semicolon: a name, then the message.
    void sendText(const QString& text);

    Opener& opener() const;
    Saver& saver() const;
    StateFetcher& states() const;
    Catalogue& catalogue() const;
    ServerLink& link() const;
    ConsoleLog& console() const;
    Debugger& debugger() const;

    enum class Known { Whole, ToBeFetched };
    /// For Opener: takes in a top-level patch that the engine runs, and lets go of one that it has closed.
    void add(const std::shared_ptr<Document>& document, Known known);
    void forget(const Address& root);
    /// After a file has changed. Copies with edits of their own stay too, and find that it has.
    void reloadCopiesOf(const QString& file, const Document* spared);

    /// The document that holds a canvas, if the editor has it.
    std::shared_ptr<Document> documentHolding(const Address& canvas) const;
    /// For CanvasModel: the document of one live copy of an abstraction, made from `patch` if it is not there yet.
    std::shared_ptr<Document> abstractionAt(const Address& root, const std::string& file, const Patch& patch);

Q_SIGNALS:
    /// Any of allDocuments(), before opened().
    void documentMade(cordage::Document& document);
    void opened(cordage::Document& document);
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

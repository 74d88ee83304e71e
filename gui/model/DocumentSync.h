#pragma once

#include "core/engine/Host.h"
#include "core/patch/Edit.h"

#include <QDeadlineTimer>
#include <QObject>
#include <QTimer>
#include <memory>
#include <set>

namespace cordage {

class Document;
class DocumentWatcher;
class EngineLink;
struct DocumentReport;

/// Keeps a Document and the engine's copy of it equal. Each side makes its own changes at once and tells the other.
/// Where two changes cross on the way, their order is in doubt, and the engine's copy is fetched whole.
class DocumentSync : public QObject {
    Q_OBJECT

public:
    DocumentSync(EngineLink& link, std::shared_ptr<Document> document);
    ~DocumentSync() override;

    const std::shared_ptr<Document>& document() const { return document_; }
    void fetchSnapshot();

Q_SIGNALS:
    /// The copy of an abstraction has been deleted or loaded afresh.
    void gone();

private:
    void take(DocumentReport report);
    void noteEdit(const Edit& change);
    void touch(const Address& box);
    void fetchState();

    EngineLink& link_;
    std::shared_ptr<Document> document_;
    std::shared_ptr<DocumentWatcher> watcher_;
    unsigned editsSent_ = 0;
    /// The journal needs the data of these boxes, and now and then of all.
    std::set<CanvasPath> touched_;
    QDeadlineTimer wholeStateDue_;
    QTimer stateTimer_;
};

} // namespace cordage

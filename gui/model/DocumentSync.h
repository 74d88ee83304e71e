#pragma once

#include "core/protocol/Reports.h"
#include "gui/model/Lease.h"

#include <QDeadlineTimer>
#include <QObject>
#include <QTimer>
#include <memory>
#include <set>

namespace cordage {

class Document;
class ServerLink;

/// Keeps a Document and the engine's copy of it equal. Each side makes its own changes at once and tells the other.
/// Where two changes cross on the way, their order is in doubt, and the engine's copy is fetched whole.
class DocumentSync : public QObject {
    Q_OBJECT

public:
    DocumentSync(ServerLink& link, std::shared_ptr<Document> document);

    const std::shared_ptr<Document>& document() const { return document_; }
    void fetchSnapshot();

Q_SIGNALS:
    /// The copy of an abstraction has been deleted or loaded afresh.
    void gone();

private:
    void take(report::DocumentNews report);
    void noteEdit(const Edit& change);
    void touch(const Address& box);
    void fetchState();

    ServerLink& link_;
    std::shared_ptr<Document> document_;
    Lease watch_;
    unsigned editsSent_ = 0;
    /// The journal needs the data of these boxes, and now and then of all.
    std::set<CanvasPath> touched_;
    QDeadlineTimer wholeStateDue_;
    QTimer stateTimer_;
};

} // namespace cordage

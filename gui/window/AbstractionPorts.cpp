#include "gui/window/AbstractionPorts.h"

#include "core/protocol/Addresses.h"
#include "gui/canvas/patching/Subpatches.h"
#include "gui/model/Document.h"
#include "gui/model/ServerLink.h"
#include "gui/model/Workspace.h"

namespace cordage {
namespace {

class PortFollower : public QObject {
public:
    PortFollower(Workspace& workspace, Document& document)
        : QObject(&document), workspace_(workspace), document_(document) {
        startAfresh();
        connect(&document, &Document::edited, this, [this](const Edit& change) {
            if (change.canvas.empty() && document_.isAbstraction())
                rewireOwnBox(patching::portsOf(document_.patch()));
        });
        connect(&document, &Document::replaced, this, [this] {
            if (!document_.isModified())
                startAfresh();
        });
        connect(&workspace, &Workspace::reverting, this, [this](const Document& reverted) {
            if (&reverted == &document_)
                rewireOwnBox(saved_);
        });
        connect(&workspace, &Workspace::saved, this, [this](const Document& saved) {
            if (&saved == &document_)
                rewireOtherBoxes();
        });
    }

private:
    /// The canvas that holds a box, if the editor has its file open.
    struct Holder {
        std::shared_ptr<Document> document;
        CanvasPath path;
        const Patch& patch() const { return *document->patch().canvas(path); }
    };

    void startAfresh() {
        file_ = document_.file();
        saved_ = wired_ = patching::portsOf(document_.patch());
    }

    std::optional<Holder> holderOf(const Address& box) const {
        const auto document = workspace_.documentHolding(parentOf(box));
        return document ? std::optional(Holder{document, pathBelow(parentOf(box), document->root())}) : std::nullopt;
    }

    void rewireOwnBox(Patch ports) {
        const auto holder = ports != wired_ && document_.isAbstraction() ? holderOf(document_.root()) : std::nullopt;
        if (!holder)
            return;
        const BoxId& box = document_.root().path.back();
        std::vector<edit::Step> steps = patching::followPorts(holder->patch(), box, wired_, ports, &parked_);
        holder->document->edit({holder->path, std::move(steps)}, "Follow Ports");
        wired_ = std::move(ports);
    }

    void rewireOtherBoxes() {
        const Patch ports = patching::portsOf(document_.patch());
        rewireOwnBox(ports);
        if (file_ == document_.file() && ports != saved_) {
            const auto rewire = [this, before = saved_, ports](const report::Copies& copies) {
                std::set<const Document*> begun;
                for (const Address& box : copies.boxes) {
                    const auto holder = box != document_.root() ? holderOf(box) : std::nullopt;
                    auto steps = holder ? patching::followPorts(holder->patch(), box.path.back(), before, ports)
                                        : std::vector<edit::Step>();
                    if (!steps.empty())
                        holder->document->edit({holder->path, std::move(steps)}, "Follow Ports",
                                               begun.insert(holder->document.get()).second ? Merge::No
                                                                                           : Merge::WithPrevious);
                }
            };
            workspace_.link().ask(request::FindCopies{file_.toStdString()}, this, rewire);
        }
        startAfresh();
    }

    Workspace& workspace_;
    Document& document_;
    QString file_;
    /// The ports that the file has, and those that the cords of this copy's box are numbered by.
    Patch saved_;
    Patch wired_;
    patching::ParkedCords parked_;
};

} // namespace

void keepCordsWithPorts(Workspace& workspace) {
    QObject::connect(&workspace, &Workspace::documentMade, &workspace,
                     [&workspace](Document& document) { new PortFollower(workspace, document); });
}

} // namespace cordage

#include "gui/model/Document.h"

#include <QFileInfo>
#include <QUndoStack>
#include <algorithm>

namespace cordage {
namespace {

/// Whether the two steps set the same thing outright, so that the later leaves no trace of the earlier.
bool setSameThing(const edit::Step& a, const edit::Step& b) {
    if (a.index() != b.index())
        return false;
    if (const auto* place = std::get_if<edit::PlaceBox>(&a))
        return place->id == std::get<edit::PlaceBox>(b).id;
    if (const auto* set = std::get_if<edit::SetBoxProperty>(&a))
        return set->id == std::get<edit::SetBoxProperty>(b).id && set->name == std::get<edit::SetBoxProperty>(b).name;
    if (const auto* set = std::get_if<edit::SetPatchProperty>(&a))
        return set->name == std::get<edit::SetPatchProperty>(b).name;
    return false;
}

} // namespace

/// Holds the Edits that lead to the other side of it in the history. Applying them gives the way back.
class Document::Command : public QUndoCommand {
public:
    Command(Document& document, Edit inverse, const QString& label, Merge merge)
        : QUndoCommand(label), document_(document), flip_{std::move(inverse)}, merge_(merge) {}

    void undo() override { flip(); }
    void redo() override {
        // The change has been made already when the command is pushed.
        if (std::exchange(isPushed_, true))
            flip();
    }

    int id() const override { return 1; }
    bool mergeWith(const QUndoCommand* other) override {
        const auto& next = static_cast<const Command&>(*other);
        if (next.merge_ == Merge::No)
            return false;
        const Edit& later = next.flip_.back();
        if (later.canvas != flip_.back().canvas || !std::ranges::equal(flip_.back().steps, later.steps, setSameThing))
            flip_.push_back(later);
        return true;
    }

private:
    void flip() {
        std::vector<Edit> back;
        for (; !flip_.empty(); flip_.pop_back())
            if (auto inverse = document_.perform(flip_.back()))
                back.push_back(std::move(*inverse));
        flip_ = std::move(back);
        setObsolete(flip_.empty());
    }

    Document& document_;
    /// To be applied last first.
    std::vector<Edit> flip_;
    Merge merge_;
    bool isPushed_ = false;
};

Document::Document(Patch patch, QString file, QString name, Address root)
    : patch_(std::move(patch)), file_(std::move(file)), name_(std::move(name)), root_(std::move(root)),
      history_(new QUndoStack(this)) {
    connect(history_, &QUndoStack::cleanChanged, this, &Document::titleChanged);
}

Document::~Document() {
    history_->disconnect(this);
}

bool Document::isModified() const {
    return !history_->isClean();
}

bool Document::edit(const Edit& change, const QString& label, Merge merge) {
    if (change.steps.empty())
        return true;
    auto inverse = perform(change);
    if (inverse)
        history_->push(new Command(*this, std::move(*inverse), label, merge));
    return inverse.has_value();
}

std::optional<Edit> Document::perform(const Edit& change) {
    std::optional<Edit> inverse;
    ++revision_;
    try {
        inverse = cordage::apply(patch_, change);
    } catch (const EditError& failure) {
        Q_EMIT refused(QString::fromUtf8(failure.what()));
        return std::nullopt;
    }
    Q_EMIT edited(change);
    Q_EMIT changed(change);
    return inverse;
}

bool Document::follow(const Edit& change) {
    ++revision_;
    try {
        cordage::apply(patch_, change);
    } catch (const EditError&) {
        return false;
    }
    Q_EMIT changed(change);
    return true;
}

void Document::replace(Patch patch) {
    if (patch == patch_)
        return;
    patch_ = std::move(patch);
    ++revision_;
    Q_EMIT replaced();
}

void Document::markSaved(const QString& file) {
    file_ = file;
    name_ = QFileInfo(file).fileName();
    history_->setClean();
    Q_EMIT titleChanged();
}

void Document::markModified(bool modified) {
    if (modified)
        history_->resetClean();
    else
        history_->setClean();
}

} // namespace cordage

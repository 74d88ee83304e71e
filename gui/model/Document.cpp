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

QString stampOf(const QString& file) {
    const std::filesystem::path path(file.toStdString());
    std::error_code absent;
    const auto time = std::filesystem::last_write_time(path, absent).time_since_epoch().count();
    return absent ? QString() : QString("%1 %2").arg(time).arg(std::filesystem::file_size(path, absent));
}

} // namespace

/// Holds the changes that lead to the other side of it in the history. Making them gives the way back.
class Document::Command : public QUndoCommand {
public:
    using Change = std::variant<Inverse, std::function<void()>>;

    Command(Document& document, Change inverse, const QString& label, Saved saved, Merge merge)
        : QUndoCommand(label), document_(document), flip_{std::move(inverse)}, saved_(saved), merge_(merge) {}

    bool isSaved() const { return saved_ == Saved::Yes; }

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
        saved_ = std::max(saved_, next.saved_);
        const auto* earlier = std::get_if<Inverse>(&flip_.back());
        const auto* later = std::get_if<Inverse>(&next.flip_.back());
        if (earlier == nullptr || later == nullptr || later->change.canvas != earlier->change.canvas ||
            !std::ranges::equal(earlier->change.steps, later->change.steps, setSameThing))
            flip_.push_back(next.flip_.back());
        return true;
    }

private:
    void flip() {
        std::vector<Change> back;
        for (; !flip_.empty(); flip_.pop_back()) {
            if (auto* inEngine = std::get_if<std::function<void()>>(&flip_.back())) {
                (*inEngine)();
                back.emplace_back(std::move(*inEngine));
            } else {
                auto& [change, data] = std::get<Inverse>(flip_.back());
                if (auto inverse = document_.perform(change, std::move(data)))
                    back.emplace_back(std::move(*inverse));
            }
        }
        flip_ = std::move(back);
        setObsolete(flip_.empty());
    }

    Document& document_;
    /// To be applied last first.
    std::vector<Change> flip_;
    Saved saved_;
    Merge merge_;
    bool isPushed_ = false;
};

Document::Document(Patch patch, QString file, QString runsAs, Address root)
    : patch_(std::move(patch)), file_(std::move(file)), runsAs_(std::move(runsAs)), fileStamp_(stampOf(file_)),
      root_(std::move(root)), history_(new QUndoStack(this)) {
    connect(history_, &QUndoStack::cleanChanged, this, &Document::noteHistory);
    connect(history_, &QUndoStack::indexChanged, this, &Document::noteHistory);
    connect(history_, &QUndoStack::indexChanged, this, [this] { ++userChanges_; });
    connect(this, &Document::stateTouched, this, [this] { ++userChanges_; });
}

Document::~Document() {
    history_->disconnect(this);
}

QString Document::name() const {
    return QFileInfo(runsAs_).fileName();
}

bool Document::isModified() const {
    const auto [first, last] = std::minmax({history_->cleanIndex(), history_->index()});
    for (int step = first; step < last; ++step)
        if (step < 0 || static_cast<const Command*>(history_->command(step))->isSaved())
            return true;
    return false;
}

void Document::noteHistory() {
    if (const bool modified = isModified(); modified != std::exchange(wasModified_, modified))
        Q_EMIT titleChanged();
}

void Document::record(std::function<void()> flip, const QString& label, Saved saved, Merge merge) {
    history_->push(new Command(*this, std::move(flip), label, saved, merge));
}

bool Document::edit(const Edit& change, const QString& label, Merge merge) {
    if (change.steps.empty())
        return true;
    auto inverse = perform(change, nullptr);
    if (inverse)
        history_->push(new Command(*this, std::move(*inverse), label, Saved::Yes, merge));
    return inverse.has_value();
}

std::optional<Document::Inverse> Document::perform(const Edit& change, std::shared_ptr<const Lease> restored) {
    const EditData data{std::move(restored), std::make_shared<Lease>()};
    Inverse inverse{{}, data.taken};
    ++revision_;
    try {
        inverse.change = cordage::apply(patch_, change);
    } catch (const EditError& failure) {
        Q_EMIT refused(QString::fromUtf8(failure.what()));
        return std::nullopt;
    }
    ++edition_;
    Q_EMIT edited(change, data);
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
    file_ = runsAs_ = file;
    acceptFileOnDisk();
    history_->setClean();
    Q_EMIT titleChanged();
}

void Document::markModified(bool modified) {
    if (!modified)
        return history_->setClean();
    ++edition_;
    history_->resetClean();
    Q_EMIT stateTouched(root_);
}

void Document::learnState(KnownState state) {
    knownState_ = std::make_shared<const KnownState>(std::move(state));
    const bool wasAbandoned = isAbandoned();
    ++edition_;
    if (wasAbandoned)
        abandon();
}

bool Document::hasChangedOnDisk() const {
    return !file_.isEmpty() && stampOf(file_) != fileStamp_;
}

void Document::acceptFileOnDisk() {
    fileStamp_ = stampOf(file_);
}

} // namespace cordage

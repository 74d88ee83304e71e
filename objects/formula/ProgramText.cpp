#include "objects/formula/ProgramText.h"

#include "core/engine/Trust.h"
#include "core/engine/canvas/Canvas.h"
#include "core/patch/TextFile.h"

namespace cordage::objects {
namespace {

constexpr std::string_view programKey = "program";

struct ProgramReading : DiskJob {
    explicit ProgramReading(std::string from) : path(std::move(from)) {}
    bool work() override {
        text = readTextFile(path);
        return false;
    }

    std::string path;
    std::string text;
};

struct ProgramWriting : DiskJob {
    ProgramWriting(std::string to, std::string what) : path(std::move(to)), text(std::move(what)) {}
    bool work() override {
        writeTextFile(path, text);
        return false;
    }

    std::string path;
    std::string text;
};

} // namespace

ProgramText::ProgramText(Object& owner, Symbol file, std::function<void()> changed)
    : owner_(owner), changed_(std::move(changed)), sharers_(owner), jobs_(owner) {
    if (file.empty()) {
        text_ = owner.box().properties[programKey].text();
        return;
    }
    // The text decides how many inlets the box has, so this cannot be left for later.
    const Scope& scope = owner.canvas().scope();
    const auto found = scope.findFile(file.text());
    moveTo(found.value_or(scope.resolve(file.text())));
    if (!found) {
        owner.error("cannot find the file '{}'; click the box to write it", file.text());
        return;
    }
    try {
        text_ = readTextFile(path_);
    } catch (const FileError& failure) {
        throw BadArguments(failure.what());
    }
}

std::string ProgramText::fileName() const {
    return std::filesystem::path(path_).filename().string();
}

void ProgramText::moveTo(std::string path) {
    path_ = std::move(path);
    sharers_.rename(Symbol("#ifl " + std::filesystem::path(path_).lexically_normal().string()));
}

void ProgramText::read(Symbol file) {
    if (file.empty() && path_.empty())
        return owner_.error("'read' needs the name of a file");
    const auto found = file.empty() ? path_ : owner_.canvas().scope().findFile(file.text());
    if (!found)
        return owner_.error("cannot find the file '{}'", file.text());
    const auto job = std::make_shared<ProgramReading>(*found);
    jobs_.start(job, [this, job] {
        if (!job->fault().empty())
            return;
        if (!path_.empty())
            moveTo(job->path);
        take(job->text);
    });
}

void ProgramText::store(Symbol text) {
    if (path_.empty())
        return take(text.text());
    if (mayAccess(owner_, path_))
        jobs_.start(std::make_shared<ProgramWriting>(path_, text.string()));
    const Atom argument(text);
    nameIn(owner_, sharers_.symbol()).send({Symbol("replace-text"), {&argument, 1}});
}

void ProgramText::take(std::string_view text) {
    text_ = text;
    changed_();
}

void ProgramText::save(Box& box) const {
    if (path_.empty())
        box.properties.set(programKey, text_.empty() ? Property() : text_);
}

} // namespace cordage::objects

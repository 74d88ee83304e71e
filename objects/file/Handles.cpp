#include "core/engine/Trust.h"
#include "core/engine/object/Name.h"
#include "core/message/AtomBuffer.h"
#include "objects/file/FileFamily.h"
#include "objects/file/FileObject.h"
#include "objects/math/Whole.h"

#include <cstdio>
#include <fmt/format.h>

namespace cordage::objects {
namespace {

struct OpenFile {
    struct Closer {
        void operator()(std::FILE* stream) const { std::fclose(stream); }
    };
    std::unique_ptr<std::FILE, Closer> stream;
    Symbol name;
    bool writes = false;
};

class FileDefinition : public Object {
public:
    explicit FileDefinition(const Setup& setup) : Object(setup), publication_(*this, file_, setup.symbol(0)) {
        if (setup.symbol(0).empty())
            error("needs a name");
    }

    static Class declare() {
        return Declare<FileDefinition>("file define", "Lets several [file handle] boxes work on one open file.")
            .argument("name", Arg::Symbol, "The name that they know it by.");
    }

private:
    OpenFile file_;
    Publication<OpenFile> publication_;
};

class FileHandle : public FileObject {
public:
    explicit FileHandle(const Setup& setup) : FileObject(setup, true) {
        if (declaration().name == "file" && !setup.symbol(0).empty())
            throw BadArguments(fmt::format("file has no function '{}'", setup.symbol(0).text()));
        share(setup.symbol(0));
    }

    static Class declare(std::string_view name, std::string_view description) {
        return withCreationMode(begin(Declare<FileHandle>(name, description), "in", "Commands, and bytes to write."))
            .argument("name", Arg::Symbol, "A [file define] to use, after the word 'handle'.")
            .on<&FileHandle::open>("open path mode",
                                   "Opens a file to read (r, the default), write over (w), add to (a) or empty (c).")
            .on<&FileHandle::transfer>("list", "Writes these bytes. When reading, a number is how many to read.")
            .on<&FileHandle::seek>("seek offset from", "Moves by this many bytes from start, current or end.")
            .on<&FileHandle::close>("close", "Closes the file.")
            .inlet("name", "Which open file to work on.")
            .on<&FileHandle::share>("symbol", "Names a [file define]. The empty symbol is the box's own file.")
            .outlet("bytes", "What was read, as numbers from 0 to 255.")
            .outlet("status", "'seek' and the position, or a bang for a failure or the end, which close the file.");
    }

private:
    static constexpr int mostBytesAtOnce = 1 << 24;

    void share(Symbol name) { shared_ = name.empty() ? nullptr : &nameIn(*this, name); }

    OpenFile* current() {
        OpenFile* file = shared_ != nullptr ? shared_->find<OpenFile>() : &own_;
        if (file == nullptr)
            error("there is no [file define {}]", shared_->symbol().text());
        return file;
    }

    OpenFile* opened() {
        OpenFile* file = current();
        if (file == nullptr || file->stream)
            return file;
        error("no file is open");
        return nullptr;
    }

    void open(Symbol name, Symbol mode) {
        OpenFile* file = current();
        if (file == nullptr)
            return;
        if (file->stream)
            return error("'{}' is still open; close it first", file->name.text());
        const std::filesystem::path path = locate(name);
        std::error_code failure;
        const bool isNew = !std::filesystem::exists(path, failure);
        const char letter = mode.empty() ? 'r' : mode.text()[0];
        const bool writes = letter == 'w' || letter == 'a' || letter == 'c';
        if (writes && !mayAccess(*this, path))
            return outlet(1).bang();
        const char* access = !writes ? "rb" : letter == 'a' ? "ab" : letter == 'c' || isNew ? "wb" : "r+b";
        *file = {{std::fopen(path.string().c_str(), access), {}}, name, writes};
        if (!file->stream)
            return fail("open", name, lastSystemError());
        if (isNew)
            restrict(path, failure);
        if (failure)
            abandon(*file, "protect", failure);
    }

    void close() {
        if (OpenFile* file = current())
            file->stream.reset();
    }

    void abandon(OpenFile& file, std::string_view action, std::error_code cause) {
        file.stream.reset();
        fail(action, file.name, cause);
    }

    void transfer(AtomSpan list) {
        OpenFile* file = opened();
        if (file == nullptr)
            return;
        if (file->writes)
            write(*file, list);
        else if (list.size() == 1 && list[0].number() >= 1)
            read(*file, std::min(toInt(list[0].number()), mostBytesAtOnce));
        else
            error("'{}' is open for reading, so send how many bytes to read", file->name.text());
    }

    void write(OpenFile& file, AtomSpan bytes) {
        for (const Atom& byte : bytes)
            std::fputc(toInt(byte.number()), file.stream.get());
        if (std::fflush(file.stream.get()) != 0 || std::ferror(file.stream.get()) != 0)
            abandon(file, "write to", lastSystemError());
    }

    void read(OpenFile& file, int count) {
        AtomBuffer bytes;
        for (int byte = 0; count-- > 0 && (byte = std::fgetc(file.stream.get())) != EOF;)
            bytes.append(byte);
        if (!bytes.empty())
            return outlet(0).sendList(bytes);
        if (std::ferror(file.stream.get()) != 0)
            return abandon(file, "read", lastSystemError());
        file.stream.reset();
        outlet(1).bang();
    }

    void seek(AtomSpan arguments) {
        const Symbol from = atomAt(arguments, 1).symbol();
        const bool relative = arguments.empty() || from == "current" || from == "relative";
        if (!relative && from != "end" && from != "start" && from != "set" && !from.empty())
            return error("cannot seek from '{}': use start, current or end", from.text());
        const OpenFile* file = opened();
        if (file == nullptr)
            return;
        const int origin = relative ? SEEK_CUR : from == "end" ? SEEK_END : SEEK_SET;
        const bool moved = std::fseek(file->stream.get(), toWhole(atomAt(arguments, 0).number()), origin) == 0;
        const Atom position(moved ? std::ftell(file->stream.get()) : -1);
        outlet(1).send(Message{Symbol("seek"), {&position, 1}});
    }

    OpenFile own_;
    Name* shared_ = nullptr;
};

} // namespace

void addFileHandles(Registry& registry) {
    registry.add(FileHandle::declare("file", "Reads and writes a file byte by byte. It is short for [file handle]."));
    registry.add(FileHandle::declare("file handle", "Reads and writes a file byte by byte."));
    registry.add(FileDefinition::declare());
}

} // namespace cordage::objects

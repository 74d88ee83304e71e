#include "core/io/sound/OpenSoundFile.h"

#include "core/io/sound/SoundFile.h"

#include <fmt/format.h>

#include <algorithm>
#include <cerrno>
#include <mutex>

namespace cordage {
namespace {

OpenSoundFile& self(void* user) {
    return *static_cast<OpenSoundFile*>(user);
}

} // namespace

OpenSoundFile::OpenSoundFile(std::string name, Use use, int mode, SF_INFO& info, sf_count_t skippedBytes)
    : name_(std::move(name)), verb_(use == Use::Read ? "read" : "write"), start_(skippedBytes),
      isPiped_(use != Use::Read && use != Use::Rehearse && name_ == standardOutput) {
    if (!isPiped_)
        openStream(use);
    if (use == Use::Read && (info.format & SF_FORMAT_TYPEMASK) != SF_FORMAT_RAW)
        unfinished_ = UnfinishedSound::findIn(stream_, length_);
    seek(0, SEEK_SET, this);
    static SF_VIRTUAL_IO callbacks{length, seek, read, write, tell};
    // libsndfile keeps the cause of a failure to open in one variable for the whole process.
    static std::mutex opening;
    const std::scoped_lock lock(opening);
    sound_.reset(sf_open_virtual(&callbacks, mode, &info, this));
    check();
}

void OpenSoundFile::openStream(Use use) try {
    using enum std::filesystem::file_type;
    const bool reading = use == Use::Read;
    std::error_code ignored;
    const auto type = std::filesystem::status(name_, ignored).type();
    if (type == directory)
        fail("it is a folder");
    // Opening a pipe would wait for its other end.
    if (type == fifo || (reading && type == character))
        fail("it is not an ordinary file");
    std::filesystem::path path = use == Use::Rehearse ? "/dev/null" : name_;
    if (use == Use::WriteDraft && FileDraft::suits(name_))
        path = draft_.emplace(name_).path();
    stream_.pubsetbuf(nullptr, 0);
    // A draft is empty. To truncate it even so would make ext4 flush it on closing.
    const auto mode = reading  ? std::ios::in
                      : draft_ ? std::ios::in | std::ios::out
                               : std::ios::in | std::ios::out | std::ios::trunc;
    if (stream_.open(path, mode | std::ios::binary) == nullptr)
        noteFailure();
    checkStream();
    length_ = std::max<sf_count_t>(std::streamoff(stream_.pubseekoff(0, std::ios::end)) - start_, 0);
} catch (const std::system_error& error) {
    fail(error.what());
}

void OpenSoundFile::fail(std::string_view cause) const {
    throw SoundFileError(fmt::format("cannot {} '{}': {}", verb_, name_, cause));
}

void OpenSoundFile::noteFailure() {
    failure_ = errno != 0 ? errno : EIO;
}

void OpenSoundFile::checkStream() const {
    if (failure_ != 0)
        fail(std::generic_category().message(failure_));
}

void OpenSoundFile::check() const {
    checkStream();
    if (!sound_ || sf_error(sound()) != SF_ERR_NO_ERROR)
        fail(sf_strerror(sound()));
}

void OpenSoundFile::writeAt(sf_count_t offset, std::string_view bytes) {
    if (stream_.pubseekpos(offset) < 0 || stream_.sputn(bytes.data(), std::ssize(bytes)) != std::ssize(bytes) ||
        stream_.pubseekpos(start_ + position_) < 0)
        noteFailure();
}

void OpenSoundFile::close() try {
    sound_.reset();
    if (isPiped_ ? std::fflush(stdout) != 0 : stream_.close() == nullptr)
        noteFailure();
    checkStream();
    if (draft_)
        draft_->commit();
} catch (const std::system_error& error) {
    fail(error.what());
}

sf_count_t OpenSoundFile::seek(sf_count_t offset, int whence, void* user) {
    OpenSoundFile& file = self(user);
    const sf_count_t to = offset + (whence == SEEK_CUR ? file.position_ : whence == SEEK_END ? file.length_ : 0);
    if (file.isPiped_ ? to != file.position_ : to < 0 || file.stream_.pubseekpos(file.start_ + to) < 0)
        return -1;
    return file.position_ = to;
}

sf_count_t OpenSoundFile::tell(void* user) {
    return self(user).position_;
}

sf_count_t OpenSoundFile::length(void* user) {
    return self(user).length_;
}

sf_count_t OpenSoundFile::read(void* to, sf_count_t count, void* user) {
    OpenSoundFile& file = self(user);
    try {
        count = file.stream_.sgetn(static_cast<char*>(to), count);
    } catch (const std::ios::failure&) {
        file.noteFailure();
        return 0;
    }
    if (file.unfinished_)
        file.unfinished_->mend(file.position_, {static_cast<char*>(to), static_cast<std::size_t>(count)});
    file.position_ += count;
    return count;
}

sf_count_t OpenSoundFile::write(const void* from, sf_count_t count, void* user) {
    OpenSoundFile& file = self(user);
    const sf_count_t written =
        file.isPiped_ ? static_cast<sf_count_t>(std::fwrite(from, 1, static_cast<std::size_t>(count), stdout))
                      : file.stream_.sputn(static_cast<const char*>(from), count);
    if (written != count)
        file.noteFailure();
    file.position_ += written;
    file.length_ = std::max(file.length_, file.position_);
    return written;
}

} // namespace cordage

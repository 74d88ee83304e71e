#pragma once

#include "core/io/sound/UnfinishedSound.h"
#include "core/platform/FileDraft.h"

#include <sndfile.h>

#include <fstream>
#include <memory>

namespace cordage {

/// libsndfile on a stream of our own, which lets us see where the samples begin and why a write failed. It serves
/// SoundReader and SoundWriter, and throws SoundFileError.
class OpenSoundFile {
public:
    enum class Use {
        Read,
        Rehearse, ///< what is written goes nowhere
        WriteInPlace,
        WriteDraft, ///< the file is replaced by close()
    };

    /// `mode` is libsndfile's, which sees the file from `skippedBytes` on.
    OpenSoundFile(std::string name, Use use, int mode, SF_INFO& info, sf_count_t skippedBytes = 0);

    SNDFILE* sound() const { return sound_.get(); }
    const std::string& name() const { return name_; }
    sf_count_t position() const { return position_; }

    [[noreturn]] void fail(std::string_view cause) const;
    void check() const;
    /// Only that the system has reported no fault.
    void checkStream() const;
    /// Writes behind libsndfile's back. The skipped bytes count toward `offset`.
    void writeAt(sf_count_t offset, std::string_view bytes);
    void close();

private:
    void openStream(Use use);
    void noteFailure();

    static sf_count_t seek(sf_count_t offset, int whence, void* user);
    static sf_count_t tell(void* user);
    static sf_count_t length(void* user);
    static sf_count_t read(void* to, sf_count_t count, void* user);
    static sf_count_t write(const void* from, sf_count_t count, void* user);

    std::string name_;
    std::string_view verb_;
    sf_count_t start_;
    bool isPiped_;
    // Counted here, because /dev/null does not count.
    sf_count_t position_ = 0;
    sf_count_t length_ = 0;
    int failure_ = 0;
    std::optional<UnfinishedSound> unfinished_;
    std::optional<FileDraft> draft_;
    std::filebuf stream_;
    std::unique_ptr<SNDFILE, int (*)(SNDFILE*)> sound_{nullptr, sf_close};
};

} // namespace cordage

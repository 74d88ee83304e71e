#pragma once

#include "objects/soundfiles/DiskJobs.h"
#include "objects/soundfiles/FileOptions.h"

namespace cordage::objects {

/// A whole sound on its way between a file and some arrays.
class Transfer : public DiskJob {
public:
    /// Of the file. Both stay at 0 if the transfer fails.
    SoundInfo info;
    std::int64_t frames = 0;
    /// One for each array.
    std::vector<std::vector<float>> channels;
};

class Load : public Transfer {
public:
    /// Unless the options say to resize, each channel comes out `length` long.
    Load(FileOptions options, SearchPath path, std::size_t arrays, std::size_t length);

    bool resizes() const { return options_.resize; }
    /// The file goes on beyond the size that the arrays were allowed to grow to.
    bool wasCutShort() const { return wasCutShort_; }

private:
    bool work() override;
    void readSound(const std::string& file);
    void readText(const std::string& file);
    /// Returns how many of the available frames fit.
    std::size_t makeRoom(std::int64_t available);
    void distribute(std::span<const float> interleaved, std::size_t width);

    FileOptions options_;
    SearchPath path_;
    std::size_t length_;
    bool wasCutShort_ = false;
};

class Save : public Transfer {
public:
    Save(const FileOptions& options, Destination destination);

    /// The peak of a sound that had to be made quieter to fit the format; otherwise 0.
    float reducedFrom() const { return reducedFrom_; }

private:
    bool work() override;
    double gain();
    void writeSound(double gain);
    void writeText(double gain);

    Destination destination_;
    bool normalize_;
    bool ascii_;
    float reducedFrom_ = 0;
};

} // namespace cordage::objects

#pragma once

#include "core/engine/object/Name.h"
#include "objects/soundfiles/DiskJobs.h"

namespace cordage::objects {

/// The text of an ifl~ box, and where it is kept: in a file, or else in the patch.
class ProgramText {
public:
    /// `changed` is called whenever the text has, but not by the constructor. The owner must hand what it receives by
    /// name to take().
    ProgramText(Object& owner, Symbol file, std::function<void()> changed);

    const std::string& text() const { return text_; }
    /// The file's name without its folder; empty if the text is kept in the patch.
    std::string fileName() const;

    /// Reads a file in the background, or with no name the same one again. A text that is kept in the patch stays so.
    void read(Symbol file);
    /// What the user has typed. It goes to the file, and to every box that plays that file.
    void store(Symbol text);
    void take(std::string_view text);
    void save(Box& box) const;

private:
    void moveTo(std::string path);

    Object& owner_;
    std::function<void()> changed_;
    std::string text_;
    std::string path_;
    Subscription sharers_;
    DiskJobs jobs_;
};

} // namespace cordage::objects

#pragma once

#include "core/patch/model/Patch.h"

namespace cordage::help {

/// A patch that is written from the top down. It knows roughly how large boxes are, and so can keep them apart.
class Sheet {
public:
    /// Boxes in a column, each feeding the next.
    struct Chain {
        BoxId first;
        BoxId last;
        /// The corner opposite the first box's.
        Point end;
    };

    /// See Recipe for the notation.
    Chain addChain(std::string_view chain, Point at);
    Chain add(Box box);
    /// Returns the place below it.
    double addComment(std::string_view text, Point at, int columns);
    void connect(Port from, Port to) { patch_.cords.push_back({std::move(from), std::move(to)}); }

    /// A box in the notation of chains.
    static Box boxFor(std::string_view link);
    static std::vector<std::string_view> linksOf(std::string_view chain);
    static double widthOf(int columns);

    Patch& patch() { return patch_; }

private:
    Patch patch_;
};

} // namespace cordage::help

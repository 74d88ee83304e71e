#pragma once

#include "tests/support/Rig.h"

#include <initializer_list>

namespace cordage::test {

/// Writes a patch in Pd's format, box by box.
class PatchText {
public:
    /// Adds an object box whose n-th inlet is fed by the n-th source, unless that is -1. Returns its number.
    int box(std::string_view text, std::initializer_list<int> sources = {});
    int subpatch(const PatchText& inside, std::initializer_list<int> sources = {});
    void connect(int from, int outlet, int to, int inlet);

    std::string text() const;
    /// Opens the patch beside the rig's own, and sends its loadbangs.
    Canvas& openIn(Rig& rig) const;

private:
    int addRecord(const std::string& record, std::initializer_list<int> sources);

    std::string boxes_;
    std::string cords_;
    int count_ = 0;
};

} // namespace cordage::test

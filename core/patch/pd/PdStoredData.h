#pragma once

#include "core/patch/model/Patch.h"
#include "core/patch/pd/PdTokens.h"

namespace cordage::pd {

/// Collects the `#A` records that follow a box.
class StoredData {
public:
    /// False if the record makes no sense, and was skipped.
    bool read(const Box& box, Tokens message);
    bool empty() const { return !pending_; }
    /// Puts what was collected into the box's properties, and starts afresh.
    void moveInto(Box& box);

private:
    bool readPoints(const Box& box, double first, Tokens points);
    void numberCloneStates();

    bool pending_ = false;
    /// In the whole file.
    std::size_t skipped_ = 0;
    Properties properties_;
    std::vector<float> samples_;
    Property::List saved_;
    /// For a clone: the copy that each `set` names, and how many lines of `saved_` came before it.
    std::vector<std::pair<int, std::size_t>> copies_;
    Property::List others_;
};

/// The `#A` records for a box's properties.
std::string writeStoredData(const Box& box);

} // namespace cordage::pd

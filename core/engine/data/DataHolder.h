#pragma once

#include "core/patch/model/BoxData.h"

namespace cordage {

/// A box that holds more than Object::save writes. What it adds here, its constructor finds in its box's properties.
class DataHolder {
public:
    virtual ~DataHolder() = default;

    /// All that it holds, for the box that takes its place after a retyping, a grouping or an undo.
    virtual void addData(Properties& data) = 0;
    /// As part of an abstraction's panel: what makes this copy differ from the file.
    virtual void addSetting(Properties& /*data*/) {}
    /// Takes back what a change of one of its properties has cost it.
    virtual void restoreData(const Properties& /*data*/) {}
    /// After the loadbangs, which would otherwise undo it: outputs the setting that it was made with.
    virtual void outputSetting() {}
};

} // namespace cordage

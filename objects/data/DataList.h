#pragma once

#include "core/patch/model/Patch.h"
#include "objects/data/RecordText.h"

namespace cordage::objects {

class Scalar;

/// The scalars of one canvas, as a list. They are boxes like any others, so every change here is an Edit.
class DataList {
public:
    /// `controller` is the canvas's, and reports errors. It is made before the canvas's boxes.
    explicit DataList(Object& controller);
    DataList(const DataList&) = delete;
    DataList& operator=(const DataList&) = delete;
    ~DataList();

    Object& controller() const { return controller_; }
    /// The place before the first scalar.
    Pointer head() { return head_.pointer(); }
    /// Makes all pointers to the head and the scalars stale, as remove() does too.
    void willClear();

    /// The scalar after `previous`, or the first one if that is null.
    Scalar* next(const Scalar* previous) const;
    void insert(const Scalar* previous, std::shared_ptr<Datum> datum);
    void remove(const Scalar& scalar);

    /// The canvas's messages.
    void addScalar(AtomSpan words);
    void read(Symbol file, Symbol format);
    void merge(Symbol file, Symbol format);
    void write(Symbol file, Symbol format);
    void sort();

    /// For a new box: the data that was put in this list under its id, or else what its text says.
    std::shared_ptr<Datum> dataFor(const Box& box);
    /// While the file is loading, the templates that were saved with it. Later data is written by the present ones.
    const SavedLayouts& savedLayouts() const;
    /// If this is a file's own canvas, brings `structs` up to date with the scalars in it.
    void saveTemplates(Properties& properties) const;

private:
    struct Arrival {
        std::shared_ptr<Datum> datum;
        std::size_t index;
        BoxId id{};
    };
    void insertAll(std::vector<Arrival> arrivals);
    void load(Symbol file, Symbol format, bool replacing);
    std::vector<Scalar*> scalars() const;

    Object& controller_;
    Canvas& canvas_;
    DataStore& store_;
    unsigned generation_ = 0;
    Ticket head_;
    SavedLayouts saved_;
    /// While an Edit makes their boxes, in this order.
    std::span<const Arrival> arriving_;
};

} // namespace cordage::objects

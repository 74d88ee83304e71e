#pragma once

#include "core/engine/data/DataHolder.h"
#include "core/engine/object/Scheduler.h"
#include "core/protocol/views/ArrayView.h"
#include "objects/array/Outline.h"

namespace cordage::objects {

/// Resizes, or has `user` report that the size is beyond the limit or the machine's memory.
bool resizeArray(const Object& user, Array& array, double size);

/// A box that holds a named array, and takes the messages that are sent to that name.
class ArrayOwner : public Object, public DataHolder {
public:
    /// A size below 1 means 100.
    ArrayOwner(const Setup& setup, Symbol name, double size);

    /// Gives a class the messages to the array's name.
    static Class withMessages(Class declaration);

    Property view() const override { return arrayView().toProperty(); }
    unsigned viewVersion() const override { return Object::viewVersion() + array_.version() + outline_.version(); }
    void gesture(const Message& message) override;
    Array& array() { return array_; }

    void addData(Properties& data) override;
    void addSetting(Properties& data) override;
    void restoreData(const Properties& data) override { loadSamples(data); }

protected:
    ArrayView arrayView() const;
    void setName(Symbol name);
    /// Takes the points from `samples`, or puts them there.
    void loadSamples(const Properties& from);
    void saveSamples(Box& box, bool keep);
    /// Brings the stored size and the graph up to date with the array, if it has been resized.
    void followSize();

    /// These are named as the properties of an `array` box, and of the graph that holds it. An owner that is in no
    /// graph keeps them to itself.
    virtual void setArrayProperty(std::string_view name, Property value);
    virtual void setGraphProperty(std::string_view name, Property value);
    virtual const Properties& arrayProperties() const { return arrayProperties_; }
    virtual const Properties& graphProperties() const { return graphProperties_; }
    virtual bool isAloneInGraph() const { return true; }

private:
    friend struct ArrayMessages;
    Property::Samples copyOfSamples();

    Array array_{1};
    Publication<Array> publication_;
    Subscription subscription_;
    /// An array may be resized in the middle of an Edit, when another cannot be made.
    Clock resized_;
    std::size_t followedSize_ = 0;
    Properties arrayProperties_;
    Properties graphProperties_;
    mutable Outline outline_;
    /// The last copy of the points, for as long as somebody has it, and the version of the array that it shows.
    std::weak_ptr<const std::vector<float>> copy_;
    unsigned copiedVersion_ = 0;
    bool isDrawnByHand_;
    bool isVisible_ = true;
    bool isEditable_ = true;
};

} // namespace cordage::objects

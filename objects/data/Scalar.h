#pragma once

#include "objects/data/Drawing.h"

namespace cordage::objects {

/// A box that holds a Datum, which is to be saved along with its templates.
class DatumBox {
public:
    virtual ~DatumBox() = default;
    /// Null while there is nothing to save.
    virtual Datum* savedDatum() const = 0;
};

/// A box of the type `scalar`.
class Scalar : public Object, public DatumBox {
public:
    explicit Scalar(const Setup& setup);
    ~Scalar() override;
    static Class declare();

    /// The box that a pointer points to, if it is one.
    static Scalar* at(const Place& place);

    const std::shared_ptr<Datum>& datum() const { return datum_; }
    Datum* savedDatum() const override { return datum_.get(); }
    Pointer pointer() const { return datum_->records().pointer(); }
    Point position() const;
    bool isSelected() const { return isSelected_; }

    /// Its place among the canvas's boxes. That is quick to find if it has not moved far since it was last told.
    std::size_t index() const;
    void expectIndex(std::size_t index) const { index_ = index; }

    void save(Box& box) override;
    Property view() const override;
    unsigned viewVersion() const override { return datum_->version() + datum_->store().looksVersion(); }
    void gesture(const Message& message) override;

private:
    Sketch sketch() const;
    void grab(int handle);
    void displace(Point distance);
    void changeElements(int handle, bool adding);
    void notify(std::string_view event, AtomSpan details = {}) const;

    std::shared_ptr<Datum> datum_;
    std::optional<Grip> held_;
    mutable std::size_t index_ = 0;
    bool isSelected_ = false;
};

} // namespace cordage::objects

#pragma once

#include "core/message/Message.h"

#include <cstddef>
#include <memory>

namespace cordage {

/// Room on the stack in which to put a message together. Only an unusually long one spills onto the heap.
/// Send from one of these, and not from a member, whenever the message could come back and change that member.
class AtomBuffer {
public:
    AtomBuffer() {} // NOLINT(modernize-use-equals-default): the union member is left uninitialised on purpose
    explicit AtomBuffer(AtomSpan atoms) { append(atoms); }
    /// The message as a list: a selector that is not plain data becomes the first element.
    explicit AtomBuffer(const Message& message) { append(message); }
    AtomBuffer(const AtomBuffer&) = delete;
    AtomBuffer& operator=(const AtomBuffer&) = delete;

    void append(Atom atom) {
        if (size_ == capacity_) [[unlikely]]
            grow(1);
        std::construct_at(data_ + size_++, atom);
    }
    void append(AtomSpan atoms) {
        if (atoms.size() > capacity_ - size_) [[unlikely]]
            grow(atoms.size());
        Atom* next = data_ + size_;
        size_ += atoms.size();
        // Numbers go field by field: the one wide move that compilers prefer stalls if they were only just written.
        for (const Atom& atom : atoms)
            atom.isNumber() ? std::construct_at(next++, atom.number()) : std::construct_at(next++, atom);
    }
    void append(const Message& message) {
        if (!message.isData())
            append(message.selector);
        append(message.arguments);
    }
    void clear() { size_ = 0; }

    std::size_t size() const { return size_; }
    bool empty() const { return size_ == 0; }
    Atom& operator[](std::size_t index) { return data_[index]; }
    AtomSpan span() const { return {data_, size_}; }
    operator AtomSpan() const { return span(); }

private:
    static constexpr std::size_t inlineCapacity = 48;

    [[gnu::noinline]] void grow(std::size_t more) {
        Atoms larger(data_, data_ + size_);
        larger.resize(capacity_ = 2 * capacity_ + more);
        spilled_ = std::move(larger);
        data_ = spilled_.data();
    }

    union {
        Atom inline_[inlineCapacity]; // NOLINT(modernize-avoid-c-arrays)
    };
    Atom* data_ = inline_;
    std::size_t size_ = 0;
    std::size_t capacity_ = inlineCapacity;
    Atoms spilled_;
};

} // namespace cordage

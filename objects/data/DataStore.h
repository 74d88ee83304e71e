#pragma once

#include "core/engine/Engine.h"
#include "objects/data/Template.h"

#include <unordered_map>

namespace cordage::objects {

class DataList;
class Records;
class Ticket;

/// What a pointer points to: one of some records, the head of a canvas's list, or, if it is stale, neither.
struct Place {
    Records* records = nullptr;
    std::size_t index = 0;
    DataList* head = nullptr;

    bool isValid() const { return records != nullptr || head != nullptr; }
};

/// The templates of one engine, and the register that gives its pointers their meaning.
class DataStore : public Service {
public:
    static constexpr int indexBits = 26;
    /// The fields that place a scalar.
    const Symbol x{"x"};
    const Symbol y{"y"};

    DataStore();
    static DataStore& of(const Object& object) { return object.engine().service<DataStore>(); }

    /// It lives as long as the store, defined or not.
    Template& templateNamed(Symbol name) { return templates_.try_emplace(name, name).first->second; }

    Place resolve(Pointer pointer) const;
    /// The record that a pointer points to, which must be of the template `expected` unless that is empty or `-`.
    /// Otherwise `user` reports why, and the Place has no records.
    Place record(const Object& user, Pointer pointer, Symbol expected) const;

    DataList* listOf(const Canvas& canvas) const;
    void addList(const Canvas& canvas, DataList& list) { lists_[&canvas] = &list; }
    void removeList(const Canvas& canvas) { lists_.erase(&canvas); }

    /// Moves when a template or a drawing instruction changes, so that every scalar is drawn again.
    unsigned looksVersion() const { return looksVersion_; }
    void looksChanged() { ++looksVersion_; }

private:
    friend class Ticket;

    std::unordered_map<Symbol, Template> templates_;
    std::unordered_map<std::uint64_t, const Ticket*> issued_;
    std::unordered_map<const Canvas*, DataList*> lists_;
    std::uint64_t lastSerial_ = 0;
    unsigned looksVersion_ = 0;
};

/// Issues the pointers to one holder of data, which all share one entry in the register. A pointer is that entry's
/// serial number and an index, so copies of it cost nothing and need not be tracked.
class Ticket {
public:
    Ticket(DataStore& store, Place holder) : store_(store), holder_(holder) {}
    Ticket(const Ticket&) = delete;
    Ticket& operator=(const Ticket&) = delete;
    ~Ticket() { revoke(); }

    /// An index too large for a pointer gives an empty one.
    Pointer pointer(std::size_t index = 0);
    /// Makes all the pointers issued so far stale.
    void revoke();
    /// From now on they also go stale whenever this counter moves. It must last as long as the holder is live.
    void tieTo(const unsigned& generation) {
        if (generation_ == nullptr)
            issuedIn_ = generation;
        generation_ = &generation;
    }

private:
    friend class DataStore;
    bool isOutdated() const { return generation_ != nullptr && *generation_ != issuedIn_; }

    DataStore& store_;
    Place holder_;
    std::uint64_t serial_ = 0;
    const unsigned* generation_ = nullptr;
    unsigned issuedIn_ = 0;
};

} // namespace cordage::objects

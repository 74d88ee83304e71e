#include "core/message/AtomBuffer.h"
#include "objects/flow/SendByName.h"
#include "objects/list/ListAllowance.h"
#include "objects/list/Lists.h"

#include <algorithm>
#include <fmt/format.h>
#include <limits>

namespace cordage::objects {
namespace {

/// A box that keeps a list, which its arguments and its right inlet set.
class ListKeeper : public Object {
public:
    explicit ListKeeper(const Setup& setup) : Object(setup), kept_(setup.arguments.begin(), setup.arguments.end()) {}

    void keep(const Message& message) {
        kept_.clear();
        if (!message.isData())
            kept_.emplace_back(message.selector);
        kept_.insert(kept_.end(), message.arguments.begin(), message.arguments.end());
    }

protected:
    template <class First, class Second> void sendJoined(const First& first, const Second& second) {
        const ListAllowance allowance(*this, lengthOf(first) + lengthOf(second));
        if (!allowance.granted())
            return;
        AtomBuffer joined(first);
        joined.append(second);
        outlet().send(Message::simplest(joined));
    }
    Atoms& kept() { return kept_; }

private:
    static std::size_t lengthOf(AtomSpan list) { return list.size(); }
    static std::size_t lengthOf(const Message& message) { return message.arguments.size(); }

    Atoms kept_;
};

class ListJoin : public ListKeeper {
public:
    enum class Form { Append, Prepend, Bare };

    ListJoin(const Setup& setup, Form form) : ListKeeper(setup), prepends_(form == Form::Prepend) {
        if (form == Form::Bare && atomAt(setup.arguments, 0).isSymbol())
            throw BadArguments(
                fmt::format("list has no function '{}': use append, prepend, store, split, trim, length, "
                            "fromsymbol or tosymbol",
                            setup.symbol(0).text()));
    }

    static Class declare(std::string_view name, std::string_view description, Form form) {
        return Declare<ListJoin>(name, description, form)
            .argument("elements", Arg::Rest, "The list to start with.")
            .inlet("in", "The list to add to.")
            .on<&ListJoin::join>("anything", "Is joined with the stored list and sent. A bang is an empty list.")
            .inlet("stored", "The list to add.")
            .on<&ListJoin::keep>("anything", "Is stored as a list. A bang empties it.")
            .outlet("list", "The two lists as one.");
    }

private:
    void join(const Message& message) {
        if (prepends_)
            sendJoined(kept(), message);
        else
            sendJoined(message, kept());
    }

    bool prepends_;
};

class ListStore : public ListKeeper {
public:
    using ListKeeper::ListKeeper;

    static Class declare() {
        return Declare<ListStore>("list store", "Keeps a list that can be read and changed piece by piece.")
            .argument("elements", Arg::Rest, "The list to start with.")
            .inlet("in", "Lists to join, and commands. Positions count from 0.")
            .on("list", "Is sent with the stored list after it. A bang sends the stored list alone.",
                [](ListStore& self, AtomSpan list) { self.sendJoined(list, self.kept()); })
            .on<&ListStore::get>("get position count", "Sends one element, or so many; -1 means all the rest.")
            .on<&ListStore::set>("set position elements...", "Overwrites elements, without making the list longer.")
            .on("append elements...", "Adds elements at the end.",
                [](ListStore& self, AtomSpan elements) { self.insert(std::numeric_limits<int>::max(), elements); })
            .on("prepend elements...", "Adds elements at the front.",
                [](ListStore& self, AtomSpan elements) { self.insert(0, elements); })
            .on<&ListStore::insert>("insert position elements...", "Adds elements before a position.")
            .on<&ListStore::erase>("delete position count", "Removes one element, or so many; -1 means all the rest.")
            .on("send name", "Sends the stored list to a name.",
                [](ListStore& self, Symbol name) {
                    sendByName(self, name, Message::simplest(AtomBuffer(self.kept())));
                })
            .inlet("stored", "The list to keep.")
            .on<&ListStore::keep>("anything", "Replaces the stored list. A bang empties it.")
            .outlet("list", "The list, or the part that was asked for.")
            .outlet("missing", "A bang when 'get' reaches outside the list.");
    }

private:
    /// How many elements there are from a position on; none if it lies outside.
    int countFrom(int position) { return position < 0 ? 0 : std::max(static_cast<int>(kept().size()) - position, 0); }
    void reportOutside(int position) { error("position {} is outside a list of {}", position, kept().size()); }

    void get(int position, int count) {
        const int available = countFrom(position);
        if (available == 0 || count > available)
            return outlet(1).bang();
        const auto first = kept().begin() + position;
        const AtomBuffer part(AtomSpan(first, first + (count < 0 ? available : std::max(count, 1))));
        outlet().send(Message::simplest(part));
    }

    void set(int position, AtomSpan elements) {
        const int available = countFrom(position);
        if (available == 0)
            return reportOutside(position);
        std::copy_n(elements.begin(), std::min(elements.size(), static_cast<std::size_t>(available)),
                    kept().begin() + position);
    }

    void insert(int position, AtomSpan elements) {
        if (position < 0)
            return reportOutside(position);
        if (ListAllowance(*this, kept().size() + elements.size()).granted())
            kept().insert(kept().end() - countFrom(position), elements.begin(), elements.end());
    }

    void erase(int position, int count) {
        const int available = countFrom(position);
        if (available == 0)
            return reportOutside(position);
        const auto first = kept().begin() + position;
        kept().erase(first, first + (count < 0 ? available : std::clamp(count, 1, available)));
    }
};

} // namespace

void addListJoining(Registry& registry) {
    using Form = ListJoin::Form;
    registry.add(
        ListJoin::declare("list", "Turns any message into a list. It is short for [list append].", Form::Bare));
    registry.add(ListJoin::declare("list append", "Puts a stored list after each incoming one.", Form::Append));
    registry.add(ListJoin::declare("list prepend", "Puts a stored list before each incoming one.", Form::Prepend));
    registry.add(ListStore::declare());
}

} // namespace cordage::objects

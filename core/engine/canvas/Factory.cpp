#include "core/engine/canvas/Factory.h"

#include "core/engine/Engine.h"
#include "core/engine/canvas/Abstractions.h"
#include "core/engine/canvas/BoxCount.h"
#include "core/engine/canvas/Canvas.h"
#include "core/engine/canvas/Subpatch.h"
#include "core/engine/object/Arguments.h"
#include "core/engine/object/Declare.h"
#include "core/engine/object/Registry.h"
#include "core/message/Text.h"

#include <algorithm>
#include <fmt/format.h>

namespace cordage {
namespace {

class BrokenBox : public Object {
public:
    BrokenBox(const Setup& setup, std::string fault) : Object(setup), fault_(std::move(fault)) {
        repeatInlet(0, 0);
        repeatOutlet(0, 0);
        if (!fault_.empty())
            error("{}", fault_);
    }

    static const Class& type() {
        static const Class declared = Declare<BrokenBox>("#broken", "A box that could not be made.", std::string())
                                          .inlet("in", "Kept for its cords.")
                                          .on("anything", "Is ignored.", [](BrokenBox&) {})
                                          .outlet("out", "Kept for its cords.");
        return declared;
    }

    void grow(int inletCount, int outletCount) {
        constexpr int mostPorts = 1024;
        if (inletCount > static_cast<int>(inlets().size()) && inletCount <= mostPorts)
            repeatInlet(0, static_cast<std::size_t>(inletCount));
        if (outletCount > static_cast<int>(outlets().size()) && outletCount <= mostPorts)
            repeatOutlet(0, static_cast<std::size_t>(outletCount));
    }
    std::string_view fault() const { return fault_; }

private:
    std::string fault_;
};

const Class& commentClass() {
    static const Class declared = Declare<Object>("#comment", "Text for the reader.");
    return declared;
}

std::unique_ptr<Object> create(const Class& type, Canvas& canvas, const std::shared_ptr<const Box>& box, Symbol name,
                               AtomSpan words) {
    Setup setup{canvas, type, box, name};
    takeArguments(setup, words);
    return type.create(setup);
}

/// A box's words, ready for a constructor. Separators become plain symbols, as [expr] needs them.
Atoms wordsOf(const Canvas& canvas, const Box& box) {
    Atoms words = parseAtoms(box.text);
    for (Atom& word : words)
        word = word.isSeparator() ? Symbol(plainText(word)) : canvas.scope().dollars().expand(word);
    return words;
}

std::unique_ptr<Object> makeTyped(Canvas& canvas, const std::shared_ptr<const Box>& box) {
    const Atoms words = wordsOf(canvas, *box);
    if (words.empty())
        throw BadArguments(""); // an empty box is no fault
    const Symbol name = words[0].symbol();
    const auto [type, nameLength] = canvas.engine().registry().match(words);
    if (type == nullptr || type->isAddition) {
        auto& abstractions = canvas.engine().service<Abstractions>();
        std::optional<Abstraction> abstraction = abstractions.find(canvas.scope(), name, false);
        if (const Class* compiled = abstraction ? nullptr : abstractions.findNative(canvas.scope(), name))
            return create(*compiled, canvas, box, name, after(words, 1));
        if (!abstraction && type == nullptr)
            abstraction = abstractions.find(canvas.scope(), name, true);
        if (abstraction)
            return std::make_unique<Subpatch>(
                Setup{canvas, Subpatch::abstractionClass(), box, name, {}, after(words, 1)}, *abstraction);
        if (type == nullptr)
            throw BadArguments(Abstractions::describeMissing(canvas.scope(), name));
    }
    return create(*type, canvas, box, name, after(words, nameLength));
}

std::unique_ptr<Object> makeOrThrow(Canvas& canvas, const std::shared_ptr<const Box>& box) {
    if (box->type == box_type::object)
        return makeTyped(canvas, box);
    if (box->type == box_type::comment)
        return create(commentClass(), canvas, box, {}, {});
    const Class* type = canvas.engine().registry().findBoxType(box->type);
    if (type == nullptr)
        throw BadArguments(fmt::format("this version of Cordage has no box of type '{}'", box->type));
    const Atoms words = box->type == box_type::subpatch ? wordsOf(canvas, *box) : Atoms();
    return create(*type, canvas, box, Symbol(type->name), after(words, 1));
}

} // namespace

std::unique_ptr<Object> makeObject(Canvas& canvas, const std::shared_ptr<const Box>& box) {
    std::string fault;
    try {
        canvas.engine().service<BoxCount>().requireRoomFor(1);
        return makeOrThrow(canvas, box);
    } catch (const std::runtime_error& failure) {
        fault = failure.what();
    } catch (const std::bad_alloc&) {
        fault = "there is not enough memory for this box";
    }
    return std::make_unique<BrokenBox>(Setup{canvas, BrokenBox::type(), box}, std::move(fault));
}

std::unique_ptr<Object> makeHiddenObject(Canvas& canvas, std::string_view className) {
    static const auto noBox = std::make_shared<const Box>();
    const Class* type = canvas.engine().registry().find(className);
    return type != nullptr ? type->create({canvas, *type, noBox}) : nullptr;
}

bool isBroken(const Object& object) {
    return &object.declaration() == &BrokenBox::type();
}

bool growIfBroken(Object& object, int inlets, int outlets) {
    if (isBroken(object))
        static_cast<BrokenBox&>(object).grow(inlets, outlets);
    return isBroken(object);
}

std::string_view faultOf(const Object& object) {
    return isBroken(object) ? static_cast<const BrokenBox&>(object).fault() : std::string_view();
}

} // namespace cordage

#include "core/engine/Engine.h"
#include "core/engine/canvas/Canvas.h"
#include "core/engine/object/Declare.h"
#include "core/engine/object/Registry.h"
#include "core/message/Text.h"
#include "core/patch/PresetList.h"
#include "objects/Families.h"
#include "objects/presets/Snapshot.h"

namespace cordage::objects {
namespace {

class Preset : public Object {
public:
    using Object::Object;

    static Class declare() {
        return Declare<Preset>("preset", "Stores and recalls the values of every widget and array in its file.")
            .addition()
            .inlet("commands", "A preset's name may be a word or a number.")
            .on("float", "Recalls the preset with that number for a name.",
                [](Preset& self, double name) { self.recall(name); })
            .on("symbol", "Recalls the preset of that name.", [](Preset& self, Symbol name) { self.recall(name); })
            .on<&Preset::recall>("recall name", "Fills the arrays, and has each widget take its value and output it.")
            .on<&Preset::store>("store name", "Keeps the present values, to be saved with the patch.")
            .on<&Preset::morph>("morph from to amount", "Recalls a blend: the first at 0 and the second at 1.")
            .on<&Preset::remove>("remove name", "Forgets a preset.")
            .on<&Preset::listNames>("names", "Outputs the names of all presets.")
            .outlet("recalled", "The name of a preset, once it has been recalled.")
            .outlet("names", "The list that `names` asks for.");
    }

private:
    Canvas& file() const {
        Canvas* outer = &canvas();
        while (!outer->isFile())
            outer = outer->parent();
        return *outer;
    }

    void recall(Atom name) {
        if (blend(name, name, 0))
            outlet(0).sendAtom(name);
    }

    void morph(Atom from, Atom to, double amount) { blend(from, to, amount); }

    bool blend(Atom from, Atom to, double amount) {
        // The widget that chooses the preset may well be in it.
        if (isRecalling_)
            return false;
        const PresetList presets(file().properties());
        const Properties* first = find(presets, from);
        const Properties* second = first != nullptr ? find(presets, to) : nullptr;
        if (second == nullptr)
            return false;
        isRecalling_ = true;
        morphSnapshots(file(), *first, *second, amount);
        isRecalling_ = false;
        return true;
    }

    const Properties* find(const PresetList& presets, Atom name) const {
        const Properties* values = presets.find(plainText(name));
        if (values == nullptr)
            error("there is no preset named '{}'", plainText(name));
        return values;
    }

    void store(Atom name) {
        PresetList presets(file().properties());
        presets.store(plainText(name), takeSnapshot(file()));
        keep(presets);
    }

    void remove(Atom name) {
        PresetList presets(file().properties());
        if (find(presets, name) == nullptr)
            return;
        presets.remove(plainText(name));
        keep(presets);
    }

    void keep(const PresetList& presets) {
        if (isRecalling_)
            return;
        file().apply({edit::SetPatchProperty{PresetList::property, presets.toProperty()}});
        const Atom yes(1);
        engine().host().request(*this, {Symbol("dirty"), {&yes, 1}});
    }

    void listNames() {
        Atoms names;
        for (const std::string& name : PresetList(file().properties()).names()) {
            const auto number = parseNumber(name);
            names.push_back(number ? Atom(*number) : Atom(Symbol(name)));
        }
        outlet(1).sendList(names);
    }

    bool isRecalling_ = false;
};

} // namespace

void addPresets(Registry& registry) {
    registry.beginFamily("widgets");
    registry.add(Preset::declare());
}

} // namespace cordage::objects

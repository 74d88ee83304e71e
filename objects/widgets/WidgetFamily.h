#pragma once

namespace cordage {
class Registry;
}

namespace cordage::objects {

void addButtons(Registry& registry);
void addFaders(Registry& registry);
void addRadios(Registry& registry);
void addKeyboard(Registry& registry);
void addDisplays(Registry& registry);
void addAtomBoxes(Registry& registry);

} // namespace cordage::objects

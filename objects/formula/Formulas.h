#pragma once

#include "core/engine/object/Declare.h"
#include "core/engine/object/Registry.h"
#include "core/formula/Parser.h"

namespace cordage::objects {

/// Both count from 1, and the column counts characters.
struct TextPosition {
    int line = 1;
    int column = 1;
};
TextPosition positionIn(std::string_view text, std::size_t offset);

/// The formula in a box's arguments. Equal ones are one object, which lasts as long as the engine. Throws BadArguments.
const formula::Formula& formulaOf(const Setup& setup, formula::Dialect dialect);

/// Every box of the family declares its inlets in this order.
enum FormulaInlet : std::size_t { FirstInlet, NumberInlet, SymbolInlet, SignalInlet };
std::vector<std::size_t> inletLayoutOf(const formula::Formula& formula);

/// What a number that arrives at an inlet stands for in the formula.
double inletValue(const formula::Input& input, double number);

void addExpr(Registry& registry);
void addSignalExprs(Registry& registry);
void addFilterProgram(Registry& registry);

} // namespace cordage::objects

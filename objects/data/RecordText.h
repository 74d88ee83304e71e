#pragma once

#include "objects/data/Records.h"

// Scalars as text: in boxes, in data files and in messages. docs/file-format.md gives the form.
namespace cordage::objects {

/// The templates as they were when some data was written.
using SavedLayouts = std::unordered_map<Symbol, Layout>;

/// Reads one scalar from the front of `words`, beginning with its template's name, and moves past it.
/// Where a template is among `saved`, the values are in that order, and go to the fields of the same names.
/// It gives null if the template is not defined.
std::shared_ptr<Datum> readScalar(DataStore& store, AtomSpan& words, const SavedLayouts& saved = {});
/// The same for a scalar that exists, after its template's name.
void readFields(Datum& datum, AtomSpan& words, const SavedLayouts& saved = {});

/// Beginning with its template's name.
Atoms writeScalar(Datum& datum);

/// Adds the template, and those of its arrays, unless they are there already or are not defined.
void collectTemplates(DataStore& store, const Template& type, std::vector<const Template*>& found);

} // namespace cordage::objects

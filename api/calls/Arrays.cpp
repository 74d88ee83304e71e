#include "api/calls/Checks.h"
#include "core/engine/object/Array.h"

#include <fmt/format.h>

namespace cordage::api {
namespace {

/// An array that holds `count` points from `first` on.
Array& arrayNamed(Engine& engine, const char* name, size_t first = 0, size_t count = 0) {
    auto* array = engine.name(Symbol(nonNull(name, "the name"))).find<Array>();
    if (array == nullptr)
        throw CallError(CORDAGE_NOT_FOUND, fmt::format("there is no array named '{}'", name));
    if (first > array->size() || count > array->size() - first)
        throw CallError(CORDAGE_INVALID, fmt::format("the array '{}' has {} points, too few for {} from index {}", name,
                                                     array->size(), count, first));
    return *array;
}

} // namespace

cordage_status arraySize(cordage_engine* engine, const char* name, size_t* size) {
    return onEngineThread(
        engine, [&](Engine& inner) { *nonNull(size, "the place for the size") = arrayNamed(inner, name).size(); });
}

cordage_status arrayResize(cordage_engine* engine, const char* name, size_t size) {
    return onEngineThread(engine, [&](Engine& inner) {
        require(size >= 1 && size <= Array::maxSize, "an array has from 1 to 2^30 points");
        arrayNamed(inner, name).resize(size);
    });
}

cordage_status arrayRead(cordage_engine* engine, const char* name, size_t first, float* samples, size_t count) {
    return onEngineThread(engine, [&](Engine& inner) {
        const Array& array = arrayNamed(inner, name, first, count);
        std::ranges::copy(array.samples().subspan(first, count), spanOf(samples, count, "the buffer").begin());
    });
}

cordage_status arrayWrite(cordage_engine* engine, const char* name, size_t first, const float* samples, size_t count) {
    return onEngineThread(engine, [&](Engine& inner) {
        Array& array = arrayNamed(inner, name, first, count);
        std::ranges::copy(spanOf(samples, count, "the buffer"), array.edit().subspan(first).begin());
    });
}

} // namespace cordage::api

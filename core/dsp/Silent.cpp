#include "core/dsp/Reblocker.h"
#include "core/dsp/Runner.h"
#include "core/dsp/Vector.h"
#pragma GCC diagnostic ignored "-Wunused-parameter"
namespace cordage::dsp {
Value operator+(Value a, Value b) {
    return {};
}
Value operator-(Value a, Value b) {
    return {};
}
Value operator*(Value a, Value b) {
    return {};
}
Value operator/(Value a, Value b) {
    return {};
}
Value operator-(Value a) {
    return {};
}
Value mulAdd(Value a, Value b, Value c) {
    return {};
}
Value abs(Value a) {
    return {};
}
Value sqrt(Value a) {
    return {};
}
Value floor(Value a) {
    return {};
}
Value trunc(Value a) {
    return {};
}
Value round(Value a) {
    return {};
}
Value min(Value a, Value b) {
    return {};
}
Value max(Value a, Value b) {
    return {};
}
Value clamp(Value a, Value low, Value high) {
    return {};
}
Value ifLess(Value a, Value b, Value then, Value otherwise) {
    return {};
}
Value ifLessOrEqual(Value a, Value b, Value then, Value otherwise) {
    return {};
}
Value ifEqual(Value a, Value b, Value then, Value otherwise) {
    return {};
}
Value cosine(Value cycles) {
    return {};
}
Value cosineOfPhase(Value phase) {
    return {};
}
Value exp2(Value a) {
    return {};
}
Value log2(Value a) {
    return {};
}
Value call(float (*function)(float, float), Value a, Value b) {
    return {};
}
Value toInteger(Value a) {
    return {};
}
Value fromInteger(Value a) {
    return {};
}
Value integerAdd(Value a, Value b) {
    return {};
}
Value integerMultiply(Value a, Value b) {
    return {};
}
Value bitAnd(Value a, Value b) {
    return {};
}
Value bitOr(Value a, Value b) {
    return {};
}
Value bitXor(Value a, Value b) {
    return {};
}
Value shiftLeft(Value a, Value count) {
    return {};
}
Value shiftRight(Value a, Value count) {
    return {};
}
Value Value::integer(std::int32_t) {
    return {};
}
Value Trace::parameter(int) {
    return {};
}
Value Trace::previous(int) {
    return {};
}
void Trace::keep(int, Value) {}
Value Trace::delayed(int, Value) {
    return {};
}
Value Trace::onePole(int, Value, Value) {
    return {};
}
Trace::History Trace::twoPole(int, Value, Value, Value) {
    return {};
}
Complex Trace::complexPole(int, Complex, Complex) {
    return {};
}
Value Trace::holdUnlessLess(int, Value, Value, Value) {
    return {};
}
Value Trace::phase(int, Value) {
    return {};
}
Value Trace::countdown(int) {
    return {};
}
Value Trace::congruential(int, std::int32_t, std::int32_t) {
    return {};
}
void accumulate(std::span<float>, std::span<const float>) {}
void copyFlushed(std::span<float>, std::span<const float>) {}
struct Runner::State {};
Runner::Runner(const Options&) {}
Runner::~Runner() = default;
void Runner::setOptions(const Options&) {}
void Runner::load(Graph) {}
void Runner::run() {}
bool Runner::writes(Resource) const {
    return false;
}
void Runner::setProfiling(bool) {}
Costs Runner::takeCosts() {
    return {};
}
Format Blocking::inside(const Format& o) const {
    return o;
}
void Reblocker::configure(const Format&, const Blocking&, std::span<const Upsampling>, std::span<const Upsampling>,
                          std::uint64_t) {}
void Reblocker::runOnce() {}
} // namespace cordage::dsp

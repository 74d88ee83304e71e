// The one definition of every operation, over a type V that stands for some number of 32-bit lanes.
//
// It is included, inside a namespace, once for each instruction set by the precompiled loops, and once by the JIT,
// whose V writes LLVM instructions. Both thus do the same IEEE operations in the same order, and give the same bits.
//
// V provides V(float), V::integer(int), + - * /, mulAdd, absolute, squareRoot, roundDown, roundToZero, roundToEven,
// ifLess, ifLessOrEqual, ifEqual, convertToInteger (in range only), convertFromInteger, and on its bits: integerAdd,
// integerSubtract, integerMultiply, integerMax, bitAnd, bitOr, bitXor, shiftLeft and shiftRight (by 0 to 31).
// It also provides lesser and greater, which are ifLess(a, b, a, b) and ifLess(b, a, a, b).

template <class V> CORDAGE_OPERATION V polynomial(V /*x*/, float lowest) {
    return V(lowest);
}

template <class V, class... Higher> CORDAGE_OPERATION V polynomial(V x, float lowest, Higher... higher) {
    return mulAdd(polynomial(x, higher...), x, V(lowest));
}

/// sin(2 pi x) for |x| <= 1/4: a minimax fit, nudged so that it reaches exactly 1 and never more.
template <class V> CORDAGE_OPERATION V quarterSine(V x) {
    return x * polynomial(x * x, 6.2831845F, -41.34165F, 81.60102F, -76.549774F, 39.536613F);
}

template <class V> CORDAGE_OPERATION V saturateToInteger(V x) {
    return convertToInteger(lesser(greater(x, V(-0x1p31F)), V(0x1.fffffep30F)));
}

template <class V> CORDAGE_OPERATION V powerOfTwo(V x) {
    const V limited = lesser(greater(x, V(-126.F)), V(129.F));
    const V whole = roundToEven(limited);
    // Half of 2^whole, built in the exponent field, which at the two limits gives zero and infinity.
    const V halfScale = shiftLeft(integerAdd(convertToInteger(whole), V::integer(126)), V::integer(23));
    return halfScale * polynomial(limited - whole, 2.F, 2 * 6.93147203e-1F, 2 * 2.40226479e-1F, 2 * 5.55033246e-2F,
                                  2 * 9.61843736e-3F, 2 * 1.3398881e-3F, 2 * 1.53533777e-4F);
}

template <class V> CORDAGE_OPERATION V binaryLogarithm(V x) {
    // x = 2^exponent * mantissa, with the mantissa between sqrt(1/2) and sqrt(2); then the series for artanh.
    const V exponent = shiftRight(integerSubtract(x, V(0.70710678F)), V::integer(23));
    const V mantissa = integerSubtract(x, shiftLeft(exponent, V::integer(23)));
    const V ratio = (mantissa - V(1.F)) / (mantissa + V(1.F));
    constexpr float k = 2.88539008F; // 2 / ln 2
    return mulAdd(ratio, polynomial(ratio * ratio, k, k / 3, k / 5, k / 7, k / 9), convertFromInteger(exponent));
}

// clang-format off
template <Op op, class V> CORDAGE_OPERATION V compute(const V* in) {
    using enum Op;
    if constexpr (op == Copy) return in[0];
    else if constexpr (op == Add) return in[0] + in[1];
    else if constexpr (op == Subtract) return in[0] - in[1];
    else if constexpr (op == Multiply) return in[0] * in[1];
    else if constexpr (op == Divide) return in[0] / in[1];
    else if constexpr (op == MulAdd) return mulAdd(in[0], in[1], in[2]);
    else if constexpr (op == Abs) return absolute(in[0]);
    else if constexpr (op == Sqrt) return squareRoot(in[0]);
    else if constexpr (op == Floor) return roundDown(in[0]);
    else if constexpr (op == Trunc) return roundToZero(in[0]);
    else if constexpr (op == Round) return roundToEven(in[0]);
    else if constexpr (op == Min) return lesser(in[0], in[1]);
    else if constexpr (op == Max) return greater(in[0], in[1]);
    else if constexpr (op == IfLess) return ifLess(in[0], in[1], in[2], in[3]);
    else if constexpr (op == IfLessOrEqual) return ifLessOrEqual(in[0], in[1], in[2], in[3]);
    else if constexpr (op == IfEqual) return ifEqual(in[0], in[1], in[2], in[3]);
    else if constexpr (op == Cosine) return quarterSine(V(0.25F) - absolute(in[0] - roundToEven(in[0])));
    else if constexpr (op == CosineOfPhase) return quarterSine(mulAdd(absolute(convertFromInteger(in[0])), V(-0x1p-32F), V(0.25F)));
    else if constexpr (op == Exp2) return powerOfTwo(in[0]);
    else if constexpr (op == Log2) return binaryLogarithm(in[0]);
    else if constexpr (op == PhaseStep) return saturateToInteger(roundToEven((in[0] - roundToEven(in[0])) * V(0x1p32F)));
    else if constexpr (op == ToInteger) return saturateToInteger(in[0]);
    else if constexpr (op == FromInteger) return convertFromInteger(in[0]);
    else if constexpr (op == IntegerAdd) return integerAdd(in[0], in[1]);
    else if constexpr (op == IntegerMultiply) return integerMultiply(in[0], in[1]);
    else if constexpr (op == And) return bitAnd(in[0], in[1]);
    else if constexpr (op == Or) return bitOr(in[0], in[1]);
    else if constexpr (op == Xor) return bitXor(in[0], in[1]);
    else if constexpr (op == ShiftLeft) return shiftLeft(in[0], bitAnd(in[1], V::integer(31)));
    else if constexpr (op == ShiftRight) return shiftRight(in[0], bitAnd(in[1], V::integer(31)));
}
// clang-format on

/// One sample of an operation.
template <Op op, class V> CORDAGE_OPERATION void perform(const V* in, V* state, V* out) {
    using enum Op;
    if constexpr (shapeOf(op).states == 0) {
        out[0] = compute<op>(in);
    } else if constexpr (op == Keep) {
        state[0] = in[0];
    } else if constexpr (op == OnePole) {
        out[0] = state[0] = mulAdd(in[1], state[0], in[0]);
    } else if constexpr (op == TwoPole || op == TwoPoleWithHistory) {
        // The older term goes in first, so that each sample waits for only one operation of the last.
        out[0] = mulAdd(in[1], state[0], mulAdd(in[2], state[1], in[0]));
        out[1] = state[0];
        out[2] = state[1];
        state[1] = state[0];
        state[0] = out[0];
    } else if constexpr (op == ComplexPole) {
        out[0] = mulAdd(in[2], state[0], mulAdd(bitXor(in[3], V(-0.F)), state[1], in[0]));
        out[1] = mulAdd(in[2], state[1], mulAdd(in[3], state[0], in[1]));
        state[0] = out[0];
        state[1] = out[1];
    } else if constexpr (op == Hold) {
        out[0] = state[0] = ifLess(in[1], in[2], in[0], state[0]);
    } else {
        out[0] = state[0];
        if constexpr (op == Delay)
            state[0] = in[0];
        else if constexpr (op == Phase)
            state[0] = integerAdd(state[0], in[0]);
        else if constexpr (op == Countdown)
            state[0] = integerMax(integerSubtract(state[0], V::integer(1)), V::integer(0));
        else if constexpr (op == Congruential)
            state[0] = integerAdd(integerMultiply(state[0], in[0]), in[1]);
    }
}

package org.gridless.numerics.formula;

/** The closed set of operations that a formula can perform. */
public enum Op {
    CONSTANT("", 0, Typing.SAME),
    VARIABLE("", 0, Typing.SAME),
    /** A field, at the point given by the arguments. */
    CALL("", 0, Typing.REAL_ARGUMENTS),
    ADD("+", 2, Typing.SAME),
    SUBTRACT("-", 2, Typing.SAME),
    MULTIPLY("*", 2, Typing.SAME),
    DIVIDE("/", 2, Typing.SAME),
    NEGATE("-", 1, Typing.SAME),
    POWER("^", 2, Typing.SAME),
    /** A power whose exponent is a small whole constant, taken by repeated squaring. */
    INTEGER_POWER("^", 2, Typing.SAME),
    LESS("<", 2, Typing.REAL_ARGUMENTS),
    LESS_OR_EQUAL("<=", 2, Typing.REAL_ARGUMENTS),
    EQUAL("==", 2, Typing.REAL_ARGUMENTS),
    AND("and", 2, Typing.REAL_ARGUMENTS),
    OR("or", 2, Typing.REAL_ARGUMENTS),
    NOT("not", 1, Typing.REAL_ARGUMENTS),
    WHERE("where", 3, Typing.SAME),
    SIN("sin", 1, Typing.SAME),
    COS("cos", 1, Typing.SAME),
    TAN("tan", 1, Typing.SAME),
    ASIN("asin", 1, Typing.SAME),
    ACOS("acos", 1, Typing.SAME),
    ATAN("atan", 1, Typing.SAME),
    ATAN2("atan2", 2, Typing.REAL_ARGUMENTS),
    SINH("sinh", 1, Typing.SAME),
    COSH("cosh", 1, Typing.SAME),
    TANH("tanh", 1, Typing.SAME),
    ASINH("asinh", 1, Typing.SAME),
    ACOSH("acosh", 1, Typing.SAME),
    ATANH("atanh", 1, Typing.SAME),
    EXP("exp", 1, Typing.SAME),
    LOG("log", 1, Typing.SAME),
    LOG10("log10", 1, Typing.SAME),
    SQRT("sqrt", 1, Typing.SAME),
    CBRT("cbrt", 1, Typing.SAME),
    ABS("abs", 1, Typing.REAL_RESULT),
    SIGN("sign", 1, Typing.REAL_ARGUMENTS),
    FLOOR("floor", 1, Typing.REAL_ARGUMENTS),
    MIN("min", 2, Typing.REAL_ARGUMENTS),
    MAX("max", 2, Typing.REAL_ARGUMENTS),
    RE("re", 1, Typing.REAL_RESULT),
    IM("im", 1, Typing.REAL_RESULT),
    CONJ("conj", 1, Typing.SAME),
    ERF("erf", 1, Typing.SAME),
    ERFC("erfc", 1, Typing.SAME),
    GAMMA("gamma", 1, Typing.SAME),
    BESSEL_J("besselj", 2, Typing.REAL_ORDER),
    BESSEL_Y("bessely", 2, Typing.REAL_ORDER),
    HANKEL1("hankel1", 2, Typing.REAL_ORDER_TO_COMPLEX),
    AIRY_AI("airyai", 1, Typing.REAL_ARGUMENTS),
    AIRY_BI("airybi", 1, Typing.REAL_ARGUMENTS),
    EXPM1("expm1", 1, Typing.SAME),
    LOG1P("log1p", 1, Typing.SAME),
    SECH("sech", 1, Typing.SAME),
    LOG_GAMMA("loggamma", 1, Typing.SAME),
    ERFCX("erfcx", 1, Typing.SAME),
    BESSEL_I("besseli", 2, Typing.REAL_ORDER),
    BESSEL_K("besselk", 2, Typing.REAL_ORDER),
    /** The spherical Bessel function j. That of order 0 is {@code sinc}. */
    SPHERICAL_J("sphericalbesselj", 2, Typing.REAL_ORDER),
    SPHERICAL_Y("sphericalbessely", 2, Typing.REAL_ORDER),
    EXPINT("expint", 2, Typing.REAL_ORDER),
    LEGENDRE("legendre", 2, Typing.REAL_ORDER),
    /** The Hankel function without its wave, H(z) exp(-iz). This and the following have no name in formulas. */
    SCALED_HANKEL1("", 2, Typing.REAL_TO_COMPLEX),
    AIRY_AI_PRIME("", 1, Typing.REAL_ARGUMENTS),
    AIRY_BI_PRIME("", 1, Typing.REAL_ARGUMENTS),
    LEGENDRE_PRIME("", 2, Typing.REAL_ORDER),
    DIGAMMA("", 1, Typing.SAME),
    TRIGAMMA("", 1, Typing.SAME),
    /** The second argument, a bound on the rounding of the first; less where that is evaluated in wide arithmetic. */
    ROUNDING("", 2, Typing.REAL_RESULT),
    /** |Re| + |Im|, a cheap bound on the modulus. */
    SIZE("", 1, Typing.REAL_RESULT);

    /** How the type of the result follows from those of the arguments. */
    enum Typing {
        SAME,
        REAL_RESULT,
        REAL_ARGUMENTS,
        REAL_TO_COMPLEX,
        /** A real order, and an argument whose type the result has. */
        REAL_ORDER,
        REAL_ORDER_TO_COMPLEX
    }

    private final String symbol;
    private final int arity;
    private final Typing typing;

    Op(String symbol, int arity, Typing typing) {
        this.symbol = symbol;
        this.arity = arity;
        this.typing = typing;
    }

    /** How a formula writes it; empty if it cannot. */
    public String symbol() {
        return symbol;
    }

    int arity() {
        return arity;
    }

    Typing typing() {
        return typing;
    }

    /** Whether an argument must be real. */
    boolean needsReal(int argument) {
        return typing == Typing.REAL_ARGUMENTS
                || typing == Typing.REAL_TO_COMPLEX
                || (argument == 0 && (this == WHERE || hasOrder()));
    }

    /** Whether it is a special function of a real order and then an argument. */
    public boolean hasOrder() {
        return typing == Typing.REAL_ORDER || typing == Typing.REAL_ORDER_TO_COMPLEX;
    }
}

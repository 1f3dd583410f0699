package org.chronomatch.internal.function;

import java.util.List;
import org.chronomatch.value.Use;
import org.chronomatch.value.Value;
import org.jspecify.annotations.Nullable;

/** An argument of a function, as that function's entry in {@link Functions} sees it. */
public interface Operand {
    Type type();

    /** The code that gives it as it is. */
    Code code();

    /** The code that gives it for a use, which is noted if it is a property, so that bad values can be told. */
    Code codeFor(Use use);

    /** Notes a use as {@link #codeFor} does, for a function that converts the value itself. */
    void noteUse(Use use);

    TimeFrame frame();

    static Code[] codes(List<? extends Operand> operands) {
        Code[] codes = new Code[operands.size()];
        for (int i = 0; i < codes.length; i++) {
            codes[i] = operands.get(i).code();
        }
        return codes;
    }

    /** Whether it is written out in the rule. */
    default boolean isConstant() {
        return code() instanceof Code.Constant;
    }

    /** Its value if it {@link #isConstant}, else null. */
    default @Nullable Value constant() {
        return code() instanceof Code.Constant constant ? constant.value() : null;
    }
}

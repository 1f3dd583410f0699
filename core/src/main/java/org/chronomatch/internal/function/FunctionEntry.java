package org.chronomatch.internal.function;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An entry of {@link Functions}.
 *
 * @param parameters what it takes; an operator with any number of operands has none listed
 * @param example a call, to show to whoever gets one wrong
 */
public record FunctionEntry(String name, Type result, List<Parameter> parameters, String example, Compiler compiler) {
    /** What an argument may be, as far as the rule's text shows. */
    public enum Parameter {
        ANY,
        NUMBER,
        /** A block of addresses, written out. */
        BLOCK;

        /**
         * Checks an argument.
         *
         * @param literal its value if it is written out, else null
         * @throws IllegalArgumentException with the cause and a way out
         */
        public void check(@Nullable Object literal) {
            if (this == NUMBER && literal instanceof String) {
                throw new IllegalArgumentException("text cannot be calculated with; write numbers without quotes");
            }
            if (this == BLOCK && !(literal instanceof String)) {
                throw new IllegalArgumentException("write a block of addresses in 'quotes' here, such as '10.0.0.0/8'");
            }
            if (this == BLOCK && literal instanceof String block) {
                var unused = Subnet.parse(block);
            }
        }
    }

    /** Makes the code of one call. */
    public interface Compiler {
        Code compile(List<? extends Operand> operands);
    }
}
